import { useLayoutEffect, useState } from 'preact/hooks';
import { toApiError } from '../api/request.js';
import { readContext } from '../api/server-clock.js';
import { openSession } from './open-session.js';
import type { Session } from './session.js';
import { storedKey, takeKeyFromLink } from './stored-key.js';

type State =
  | { readonly phase: 'starting' }
  | { readonly phase: 'out'; readonly problem?: string }
  | { readonly phase: 'in'; readonly session: Session };

/** Signs in by itself where a link, this tab or the host has a way to, and otherwise when it is given a key. */
export function useSignIn(): { state: State; signIn: (key: string) => Promise<void> } {
  const [state, setState] = useState<State>({ phase: 'starting' });

  const signOut = (problem?: string): void => {
    storedKey.forget();
    setState({ phase: 'out', problem });
  };

  const signIn = async (key: string): Promise<void> => {
    const context = await readContext();
    if (!key && !context.hostSignsIn) return signOut();
    const session = await openSession(context, key);
    storedKey.write(key);
    session.api.refused.watch(() => signOut('The server no longer accepts your key. Sign in again.'));
    setState({ phase: 'in', session: { ...session, signOut: key ? () => signOut() : undefined } });
  };

  const resume = (key: string): void => {
    setState({ phase: 'starting' });
    signIn(key).catch((thrown: unknown) => {
      const { status, message } = toApiError(thrown);
      // A server that is away says nothing about the key, which is kept for the next reload.
      if (status === 401) signOut(key && message);
      else setState({ phase: 'out', problem: message });
    });
  };

  useLayoutEffect(() => {
    const followLink = (): void => {
      const key = takeKeyFromLink();
      if (key !== undefined) resume(key);
    };
    resume(takeKeyFromLink() ?? storedKey.read());
    addEventListener('hashchange', followLink);
    return () => removeEventListener('hashchange', followLink);
  }, []);

  return { state, signIn };
}
