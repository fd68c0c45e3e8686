import { useEffect, useState } from 'preact/hooks';
import { type ApiError, toApiError } from '../api/request.js';
import { useSession } from '../session/session.js';
import { useStore } from './store.js';

/** How often a page that is live asks again, in milliseconds. */
export const LIVE = 2000;

/** What a change sets off, such as an attempt, is usually over by this many milliseconds later. */
const AFTER_CHANGE = 400;

/** What is known of something on the server. After a failed refresh it has both its last data and the error. */
export interface Resource<Data> {
  readonly data?: Data;
  readonly error?: ApiError;
  readonly reload: () => void;
}

interface Options {
  /** Milliseconds between refreshes, while the tab is in view. */
  readonly every?: number;
  /** Shares one request among all that ask for the path. */
  readonly remember?: boolean;
}

/** Reads a path of the API, and again after each change that the user makes. Null reads nothing. */
export function useResource<Data>(path: string | null, { every, remember }: Options = {}): Resource<Data> {
  const { api } = useSession();
  const changes = useStore(api.changes);
  const [reloads, setReloads] = useState(0);
  const [known, setKnown] = useState<{ path?: string; data?: Data; error?: ApiError }>({});

  useEffect(() => {
    if (path === null) return;
    let wanted = true;
    let timer: number | undefined;
    const refreshLater = (delay = every): void => {
      if (wanted && every)
        timer = window.setTimeout(() => (document.hidden ? refreshLater() : void read()), delay);
    };
    const read = async (nextDelay?: number): Promise<void> => {
      try {
        const data = await (remember ? api.remember<Data>(path) : api.get<Data>(path));
        if (wanted) setKnown({ path, data });
      } catch (thrown) {
        const error = toApiError(thrown);
        if (wanted)
          setKnown((last) => ({ ...(last.path === path && error.status !== 404 && last), path, error }));
      }
      refreshLater(nextDelay);
    };
    void read(changes > 0 ? AFTER_CHANGE : undefined);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [api, path, every, remember, changes, reloads]);

  return { ...(known.path === path && known), reload: () => setReloads(reloads + 1) };
}
