import { request } from 'node:http';
import { isIPv6, type Socket } from 'node:net';
import { maskUrl } from '../model/masking.js';
import { messageOf, quote, StartupError } from '../provider/errors.js';
import { credentialsOf } from './credentials.js';
import { Failure } from './failure.js';

/** Opens TCP connections through an HTTP proxy, with CONNECT. */
export class ProxyTunnel {
  private readonly proxy: URL;

  constructor(
    url: string,
    private readonly timeout: number,
  ) {
    if (!/^http:\/\//i.test(url) || !URL.canParse(url)) {
      throw new StartupError(`POLYHOOK_PROXY (proxy) must be an http:// URL, not ${quote(maskUrl(url))}.`);
    }
    this.proxy = new URL(url);
  }

  /** The proxy is given an address and never a name, so it connects exactly where the guard allowed. */
  open(address: string, port: number): Promise<Socket> {
    const target = `${isIPv6(address) ? `[${address}]` : address}:${port}`;
    const authorization = credentialsOf(this.proxy)?.authorization;
    return new Promise((resolve, reject) => {
      const fail = (why: string): void => reject(new Failure('proxy', `The egress proxy ${why}.`));
      const connect = request(this.proxy.origin, {
        method: 'CONNECT',
        path: target,
        headers: { host: target, ...(authorization && { 'proxy-authorization': authorization }) },
        agent: false,
        timeout: this.timeout,
      });
      connect.on('timeout', () => connect.destroy(new Error('it did not answer in time')));
      connect.on('error', (error) => fail(`could not be used: ${messageOf(error)}`));
      connect.on('connect', ({ statusCode = 0 }, socket) => {
        if (statusCode === 200) return resolve(socket.setTimeout(0));
        socket.destroy();
        fail(`answered ${statusCode} when asked to connect to ${target}`);
      });
      connect.end();
    });
  }
}
