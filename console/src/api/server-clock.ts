import { Store } from '../state/store.js';
import { request } from './request.js';
import type { Context } from './types.js';

let offset = 0;

/** The server's time, to the second. The sandbox moves it, and a browser's own clock may be wrong. */
export const serverTime = new Store(Date.now());

const tick = (): void => serverTime.set(Date.now() + offset);
setInterval(tick, 1000);

/** Reads the console's context, and sets the clock by it. */
export async function readContext(): Promise<Context> {
  const context = await request<Context>('context');
  offset = Date.parse(context.now) - Date.now();
  tick();
  return context;
}
