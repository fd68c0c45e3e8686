/** Whether a URL evidently names this machine. The URL parser has already made other spellings plain. */
export function isLoopback(url: string): boolean {
  return /^(?:localhost\.?|127(?:\.\d+){3}|\[::1\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/.test(
    new URL(url).hostname,
  );
}
