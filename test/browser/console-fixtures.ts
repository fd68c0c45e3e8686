import type { Behaviour } from '../../src/testing/index.js';
import { TestServer } from '../support/test-server.js';
import { open, signIn } from './browser.js';

export let server: TestServer;
beforeAll(async () => (server = await TestServer.start()));
afterEach(() => server.clear());
afterAll(() => server.close());

export async function openAs(key: string, route = '/', options = {}) {
  const page = await open(`${server.url}/console/#${route}`, options);
  await signIn(page, key);
  await page.getByRole('navigation', { name: 'Sections' }).waitFor();
  return page;
}

/** An account whose one subscription has had one attempt. */
export async function tenant(behaviour: Behaviour, { fields = {}, data = '{"id":1}' } = {}) {
  const receiver = await server.receiver(behaviour);
  const account = await server.createAccount('standard', fields);
  const subscription = await server.subscribe(account, receiver.url);
  const event = await server.publish(account, `{"type":"invoice.paid","data":${data}}`);
  await server.settle();
  return { receiver, account, subscription, delivery: await server.deliveryOf(event) };
}
