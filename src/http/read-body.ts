import type { IncomingMessage } from 'node:http';
import { raiseWith } from '../config/limits.js';
import { PolyhookError } from '../provider/errors.js';
import type { BodyLimit } from './mount.js';

const NO_BODY = Buffer.alloc(0);

/** Reads a request's body. One past the limit is refused at once, and the rest of it is thrown away unread. */
export function readBody(
  request: IncomingMessage,
  limit: BodyLimit,
  done: (body: Buffer | PolyhookError) => void,
): void {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers;
  if (length === undefined && chunked === undefined) return done(NO_BODY);

  const chunks: Buffer[] = [];
  let size = 0;
  const finish = (): void => done(chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks, size));
  const refuse = (): void => {
    request.off('data', collect).off('end', finish).resume();
    const remedy = limit.setting ? `; ${raiseWith(limit.setting)}` : '';
    done(new PolyhookError('too-large', `The request body is larger than ${limit.bytes} bytes${remedy}.`));
  };
  const collect = (chunk: Buffer): void => {
    size += chunk.length;
    if (size > limit.bytes) refuse();
    else chunks.push(chunk);
  };

  if (Number(length) > limit.bytes) refuse();
  else request.on('data', collect).on('end', finish);
}
