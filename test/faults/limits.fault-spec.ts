import { once } from 'node:events';
import { connect } from 'node:net';
import { must } from '../support/api.js';
import { newDatabase } from '../support/database.js';
import { ADMIN_KEY } from '../support/operator.js';
import { ServerProcess } from '../support/server-process.js';

const MIB = 2 ** 20;
const CHUNKED = { 'content-length': undefined, 'transfer-encoding': 'chunked' };

let server: ServerProcess;
let events: string;
beforeAll(async () => {
  server = await ServerProcess.start(await newDatabase('sqlite'), {
    NODE_OPTIONS: '--max-old-space-size=256',
  });
  events = `/accounts/${(await server.createAccount('standard')).id}/events`;
});
afterAll(() => server.command.stop());

const event = (data: string) => `{"type":"a.b","data":${data}}`;
const batch = (...texts: string[]) => `{"events":[${texts.join(',')}]}`;
const dataOfSize = (bytes: number) => `{"a":"${'x'.repeat(bytes - 8)}"}`;
const dataOfDepth = (depth: number) => `{"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
/** Nearly 16 MiB of one piece, over and over. */
const flood = (piece: string) => piece.repeat((16 * MIB - 100) / piece.length);

/** Writes the start of a request, and gives the first bytes of the reply without ever ending it. */
async function replyTo(path: string, framing: string, body = '') {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  socket.write(
    `POST /admin/v1${path} HTTP/1.1\r\nHost: a\r\nAuthorization: Bearer ${ADMIN_KEY}\r\n${framing}\r\n\r\n${body}`,
  );
  const [chunk] = await once(socket, 'data');
  socket.destroy();
  return String(chunk);
}

describe('a server with a 256 MB heap', () => {
  it.each<[string, string, () => string, number, string]>([
    ['data a byte too large', '', () => event(dataOfSize(MIB + 1)), 413, 'POLYHOOK_LIMIT_EVENT_BYTES'],
    ['data a level too deep', '', () => event(dataOfDepth(65)), 422, 'POLYHOOK_LIMIT_NESTING'],
    [
      'an event too many',
      '/batch',
      () => batch(...Array(1001).fill(event('{}'))),
      413,
      'POLYHOOK_LIMIT_BATCH_EVENTS',
    ],
    [
      '16 MiB of empty arrays as events',
      '/batch',
      () => batch(`${flood('[],')}[]`),
      422,
      'events[0] must be a JSON object',
    ],
    [
      '16 MiB of empty arrays as data',
      '/batch',
      () => batch(event(`{"a":[${flood('[],')}[]]}`)),
      413,
      'POLYHOOK_LIMIT_EVENT_BYTES',
    ],
    [
      '16 MiB of empty arrays as a type',
      '/batch',
      () => batch(`{"data":{},"type":[${flood('[],')}[]]}`),
      422,
      'type must be a string',
    ],
    ['16 MiB of fields', '/batch', () => `{${flood('"a":0,')}"a":0}`, 422, 'a is not a field'],
    ['16 MiB of nesting', '/batch', () => batch(flood('[')), 400, 'POLYHOOK_LIMIT_NESTING'],
    [
      '16 MiB of escapes in a string that never ends',
      '/batch',
      () => `{"events":"${flood('\\"')}`,
      400,
      'not valid JSON',
    ],
  ])('refuses %s', async (_name, route, body, status, cause) => {
    const problem = await must(status, server.admin.post(events + route, body()));
    expect(problem.detail).toContain(cause);
    expect(problem.detail.length).toBeLessThan(500);
  });

  it('refuses a declared length past the limit before the body is sent', async () => {
    expect(await replyTo(`${events}/batch`, `Content-Length: ${16 * MIB + 1}`)).toMatch(
      /^HTTP\/1.1 413 .*LIMIT_BATCH_BYTES/s,
    );
  });

  it('refuses chunks as soon as they pass the limit, however small they are', async () => {
    const chunks = '1\r\n \r\n'.repeat(2.1 * MIB);
    expect(await replyTo(events, 'Transfer-Encoding: chunked', chunks)).toMatch(
      /^HTTP\/1.1 413 .*LIMIT_EVENT_BYTES/s,
    );
  });

  it('lets a client that sends all before it reads, and then closes, see the refusal', async () => {
    const socket = connect(Number(new URL(server.url).port), '127.0.0.1').pause();
    const head = `POST /admin/v1${events} HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Length: ${32 * MIB}`;
    socket.write(`${head}\r\n\r\n${' '.repeat(32 * MIB)}`);
    await once(socket, 'drain');
    expect(String((await socket.toArray())[0])).toMatch(/^HTTP\/1.1 413 /);
  });

  it('answers 401, not 413, to a large batch with the wrong key', async () => {
    await must(
      401,
      server.admin.post(`${events}/batch`, batch(event(dataOfSize(MIB))), { authorization: 'Bearer wrong' }),
    );
  });

  it('has stored none of that, and takes input right at each limit', async () => {
    expect((await must(200, server.admin.get('/events'))).items).toEqual([]);
    const data = dataOfSize(MIB);
    const { id } = await must(202, server.admin.post(events, event(data), CHUNKED));
    expect((await server.admin.get(`/events/${id}`)).text.includes(data)).toBe(true);
    await must(202, server.admin.post(`${events}/batch`, batch(event(dataOfDepth(64)))));
    const full = batch(...Array(1000).fill(event(dataOfSize(16_700))));
    expect((await must(202, server.admin.post(`${events}/batch`, full.padEnd(16 * MIB)))).items).toHaveLength(
      1000,
    );
  });
});
