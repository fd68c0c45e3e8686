import type { HeaderMap } from '../provider/signature.js';

/** What stands in for a secret. */
export const MASK = '***';

/** The URL with any credentials in it masked. A user name alone is masked too: it is often a key. */
export function maskUrl(url: string): string {
  return url.includes('@') ? url.replace(/^([^/]*\/\/)[^/?#]*@/, `$1${MASK}@`) : url;
}

/** The same header names, each with a masked value. */
export function maskHeaders(headers: HeaderMap): HeaderMap {
  return Object.fromEntries(Object.keys(headers).map((name) => [name, MASK]));
}

/** The text with each secret masked, whether it appears plainly or escaped for JSON, a URL or HTML. */
export function maskSecrets(text: string, secrets: readonly string[]): string {
  const spellings = new Set(secrets.filter((secret) => secret !== '').flatMap(spellingsOf));
  return [...spellings]
    .sort((a, b) => b.length - a.length)
    .reduce((masked, spelling) => masked.replaceAll(spelling, MASK), text);
}

const HTML_ESCAPES: HeaderMap = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function spellingsOf(secret: string): string[] {
  if (/^[\w.-]+$/.test(secret)) return [secret];
  const json = JSON.stringify(secret).slice(1, -1);
  const html = secret.replace(/[&<>"']/g, (character) => HTML_ESCAPES[character] ?? character);
  return [secret, json, json.replaceAll('/', '\\/'), encodeURIComponent(secret.toWellFormed()), html];
}
