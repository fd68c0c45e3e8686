import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import type { ComposedRequest, ReceivedRequest } from '../../provider/index.js';
import { TestReceiver } from '../test-receiver.js';

/** Sends a request, and gives it back as its receiver saw it. */
type Send = (request: ComposedRequest) => Promise<ReceivedRequest>;

/** Runs `work` with a receiver on the loopback interface. */
export async function overLoopback(work: (url: string, send: Send) => Promise<void>): Promise<void> {
  const receiver = await TestReceiver.start();
  const send: Send = async ({ url, body, headers, secretHeaders }) => {
    const outgoing = httpRequest(url, {
      method: 'POST',
      headers: { ...headers, ...secretHeaders },
      agent: false,
    });
    await once(outgoing.end(Buffer.from(body)), 'response');
    return receiver.calls.at(-1) as ReceivedRequest;
  };
  await work(`${receiver.url}/hook`, send).finally(() => receiver.close());
}
