import { isUtf8 } from 'node:buffer';
import { isAnyArrayBuffer } from 'node:util/types';
import { InvalidInputError, type ReceivedRequest } from '../provider/index.js';

/** Node's `request.headers`, a fetch `Headers`, or a `Map`. Names may be in any letter case. */
export type IncomingHeaders =
  Readonly<Record<string, string | readonly string[] | undefined>> | Iterable<readonly [string, string]>;

/** A request as a receiver's framework hands it over. */
export interface IncomingWebhook {
  /** The raw body, before any parser has read it. */
  readonly body: string | Uint8Array | ArrayBuffer;
  readonly headers: IncomingHeaders;
}

/** The headers under lower-case names. Repeats are joined, as Node and fetch both join them. */
export function readHeaders(headers: IncomingHeaders): ReceivedRequest['headers'] {
  const entries = Symbol.iterator in headers ? [...headers] : Object.entries(headers);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name.toLowerCase(),
      typeof value === 'object' ? value.join(', ') : value,
    ]),
  );
}

/** The body as text, or undefined if it is not UTF-8: a lenient reading would let other bytes pass as the signed ones. */
export function readBody(body: unknown): string | undefined {
  if (typeof body === 'string') return body;
  const bytes = bytesOf(body);
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

function bytesOf(body: unknown): Buffer {
  if (ArrayBuffer.isView(body)) return Buffer.from(body.buffer, body.byteOffset, body.byteLength);
  if (isAnyArrayBuffer(body)) return Buffer.from(body);
  throw InvalidInputError.of(
    'body',
    'must be the raw body, as a string or bytes; a parsed one cannot be verified',
  );
}
