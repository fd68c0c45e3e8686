import { unescape } from 'node:querystring';

/** The credentials in a URL, in each form that they take. */
export interface Credentials {
  /** The value of an `Authorization` header. */
  readonly authorization: string;
  /** What must be masked wherever it is echoed. */
  readonly secrets: readonly string[];
}

/** A URL's credentials as Basic auth, if it has any. */
export function credentialsOf({ username, password }: URL): Credentials | undefined {
  if (!username && !password) return undefined;
  const token = Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64');
  return { authorization: `Basic ${token}`, secrets: [token, unescape(password || username)] };
}
