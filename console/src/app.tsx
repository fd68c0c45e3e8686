import type { JSX } from 'preact';
import { SessionContext } from './session/session.js';
import { SignInPage } from './session/sign-in.page.js';
import { useSignIn } from './session/use-sign-in.js';
import { Shell } from './shell/shell.js';
import { Loading } from './ui/states.js';

/** The console: the sign-in page until there is a session, and then the page that the URL names. */
export function App(): JSX.Element {
  const { state, signIn } = useSignIn();
  if (state.phase === 'starting') return <Loading />;
  if (state.phase === 'out') return <SignInPage problem={state.problem} onSubmit={signIn} />;
  return (
    <SessionContext value={state.session}>
      <Shell />
    </SessionContext>
  );
}
