import { createHmac, randomBytes } from 'node:crypto';
import { type ReceivedRequest, safeEqual, seconds, type SignatureScheme } from '../../provider/index.js';

const SECRET_PREFIX = 'whsec_';

/** A new secret: `whsec_`, then the base64 of its key. */
export function generateSecret(): string {
  return SECRET_PREFIX + randomBytes(24).toString('base64');
}

/** True for `whsec_` and the base64 of a key of 24 to 64 bytes, as the specification has it. */
export function isSecret(secret: string): boolean {
  const key = keyOf(secret);
  return key.length >= 24 && key.length <= 64 && secret === SECRET_PREFIX + key.toString('base64');
}

function keyOf(secret: string): Buffer {
  return Buffer.from(
    secret.startsWith(SECRET_PREFIX) ? secret.slice(SECRET_PREFIX.length) : secret,
    'base64',
  );
}

function signatureOf(content: string, secret: string): string {
  return `v1,${createHmac('sha256', keyOf(secret)).update(content).digest('base64')}`;
}

function signedContent({ headers, body }: Pick<ReceivedRequest, 'headers' | 'body'>): string {
  return `${headers['webhook-id'] ?? ''}.${headers['webhook-timestamp'] ?? ''}.${body}`;
}

/** The symmetric signature of Standard Webhooks 1.0. */
export const standardSignature: SignatureScheme = {
  header: 'webhook-signature',
  recipe: '"v1,", then the base64 HMAC-SHA256 of id.timestamp.body, keyed with the base64-decoded secret',
  signedContent,
  signedAt: ({ headers }) => seconds(Number(headers['webhook-timestamp'])),

  sign({ headers, body, sentAt }, secrets) {
    const timestamp = String(Math.floor(sentAt / 1000));
    const content = signedContent({
      headers: { 'webhook-id': headers['webhook-id'], 'webhook-timestamp': timestamp },
      body,
    });
    return {
      'webhook-timestamp': timestamp,
      'webhook-signature': secrets.map((secret) => signatureOf(content, secret)).join(' '),
    };
  },

  verify(request, secret) {
    const expected = signatureOf(signedContent(request), secret);
    return (request.headers['webhook-signature'] ?? '')
      .split(' ')
      .some((given) => safeEqual(given, expected));
  },
};
