import { once } from 'node:events';
import { createServer, type IncomingMessage, request as httpRequest, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { ComposedRequest, ReceivedRequest } from '../../provider/index.js';

/** Sends a request, and gives it back as its receiver saw it. */
type Send = (request: ComposedRequest) => Promise<ReceivedRequest>;

/** Runs `work` with a receiver on the loopback interface. */
export async function overLoopback(work: (url: string, send: Send) => Promise<void>): Promise<void> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const send: Send = async ({ url, body, headers, secretHeaders }) => {
    const outgoing = httpRequest(url, {
      method: 'POST',
      headers: { ...headers, ...secretHeaders },
      agent: false,
    });
    const answered = once(outgoing.end(Buffer.from(body)), 'response');
    const [incoming, response] = (await once(server, 'request')) as [IncomingMessage, ServerResponse];
    const received = (await buffer(incoming)).toString();
    response.end();
    await answered;
    return { url, body: received, headers: incoming.headers as ReceivedRequest['headers'] };
  };
  try {
    await work(`http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`, send);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}
