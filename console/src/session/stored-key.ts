/** One origin may serve several consoles. */
const SLOT = `polyhook-key:${location.pathname}`;

/** The key that this tab signed in with. It goes when the tab closes. */
export const storedKey = {
  read: (): string => sessionStorage.getItem(SLOT) ?? '',
  write: (key: string): void => sessionStorage.setItem(SLOT, key),
  forget: (): void => sessionStorage.removeItem(SLOT),
};

/** The key of a sign-in link, `#key=…`, which it takes out of the address bar and the tab's history. */
export function takeKeyFromLink(): string | undefined {
  const written = /^#key=(.*)$/.exec(location.hash)?.[1];
  if (written === undefined) return undefined;
  history.replaceState(null, '', '#/');
  try {
    return decodeURIComponent(written);
  } catch {
    return written;
  }
}
