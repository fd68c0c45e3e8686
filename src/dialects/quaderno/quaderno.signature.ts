import { randomBytes } from 'node:crypto';
import { hmacSignature, membersOf, type SignatureScheme } from '../../provider/index.js';
import { rubyInspect } from './ruby-inspect.js';

const HMAC = { header: 'X-Quaderno-Signature', algorithm: 'sha1', encoding: 'base64' } as const;

type PostVariable = readonly [key: string, value: string];

/** A new `auth_key`: 22 base64url characters. */
export function generateAuthKey(): string {
  return randomBytes(16).toString('base64url');
}

/** The signature of the current edition. */
export const currentSignature: SignatureScheme = hmacSignature({
  ...HMAC,
  over: { description: 'the URL, then the raw body', content: ({ url, body }) => url + body },
});

/** The signature of the legacy edition. The body itself tells whether it is JSON or a form. */
export const legacySignature: SignatureScheme = hmacSignature({
  ...HMAC,
  over: {
    description: "the URL, then each POST variable's key and value, sorted by key",
    content: ({ url, body }) => url + postVariables(body).sort(byKey).flat().join(''),
  },
});

/** A repeated key counts each time. Parsers disagree on which value wins, so none may go unsigned. */
function postVariables(body: string): PostVariable[] {
  if (!body.trimStart().startsWith('{')) return [...new URLSearchParams(body)];
  // A received body can be anything, and the text functions need valid JSON: this throws on any other.
  JSON.parse(body);
  return membersOf(body).map(({ key, value }) => [
    key,
    value.startsWith('"') ? (JSON.parse(value) as string) : rubyInspect(value),
  ]);
}

function byKey([left]: PostVariable, [right]: PostVariable): number {
  return Number(left > right) - Number(left < right);
}
