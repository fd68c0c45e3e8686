import { exec } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { promisify } from 'node:util';
import type { Page } from 'playwright-core';
import type { Behaviour } from '../../src/testing/index.js';
import { until } from '../support/observation.js';
import { ADMIN_KEY } from '../support/operator.js';
import { TestServer } from '../support/test-server.js';
import { open, press, see, signIn, submitDialog, takeOffences, visit } from './browser.js';

let server: TestServer;
beforeAll(async () => (server = await TestServer.start()));
afterEach(() => server.clear());
afterAll(() => server.close());

async function openAs(key: string, route = '/', options = {}) {
  const page = await open(`${server.url}/console/#${route}`, options);
  await signIn(page, key);
  await page.getByRole('navigation', { name: 'Sections' }).waitFor();
  return page;
}

/** An account whose one subscription has had one attempt. */
async function tenant(behaviour: Behaviour, { fields = {}, data = '{"id":1}' } = {}) {
  const receiver = await server.receiver(behaviour);
  const account = await server.createAccount('standard', fields);
  const subscription = await server.subscribe(account, receiver.url);
  const event = await server.publish(account, `{"type":"invoice.paid","data":${data}}`);
  await server.settle();
  return { receiver, account, subscription, delivery: await server.deliveryOf(event) };
}

const figure = (page: Page, name: string) => page.getByRole('figure', { name, exact: true });
const textOf = async (page: Page, name: string) => (await figure(page, name).locator('pre').textContent())!;

describe('signing in', () => {
  it('explains a wrong key, and forgets a right one on signing out', async () => {
    const page = await open(server.url);
    await signIn(page, 'not-the-key');
    await see(page.getByRole('alert'), 'The API key is wrong');
    await signIn(page, ADMIN_KEY);
    await press(page, 'Sign out');
    await page.reload();
    await see(page, 'Sign in');
  });

  it("takes a link's key out of the address bar, and stays signed in over a reload", async () => {
    const page = await open(`${server.url}/console/#key=${ADMIN_KEY}`);
    await see(page, 'Nothing is failing');
    expect(page.url()).toBe(`${server.url}/console/#/`);
    await page.reload();
    await see(page, 'Nothing is failing');
  });
});

describe('a delivery', () => {
  it('leads from the overview to why it failed, and succeeds when replayed', async () => {
    const fields = { settings: { retryDelaysSeconds: [] } };
    const { receiver, subscription, delivery } = await tenant(
      { status: 500, body: 'disk is full' },
      { fields },
    );
    const page = await openAs(ADMIN_KEY);
    await page.getByRole('region', { name: 'Failing subscriptions' }).getByRole('link').click();
    await page.getByRole('link', { name: 'invoice.paid' }).click();
    await see(page, 'Polyhook gave up after 1 attempt.');
    await see(page, 'The receiver answered 500.');
    expect(page.url()).toContain(`#/deliveries/${delivery.id}`);
    expect(await textOf(page, 'Response body')).toBe('disk is full');

    const key = Buffer.from(subscription.secret.replace('whsec_', ''), 'base64');
    const digest = createHmac('sha256', key)
      .update(await textOf(page, 'Signed string'))
      .digest('base64');
    expect(receiver.calls[0]!.headers['webhook-signature']).toBe(`v1,${digest}`);

    receiver.answer(200);
    await press(page, 'Replay');
    await see(page, 'Delivered on attempt 2.');
    await page.getByRole('button', { name: 'Attempt 1' }).click();
    await see(page, 'disk is full');
  });

  it('shows markup as text, and numbers as they were sent', async () => {
    const markup = '<img src=x onerror=alert(1)><b id=injected>bold</b>';
    const data = `{"note":"${markup}","total":20.0,"id":9007199254740993}`;
    const { receiver, delivery } = await tenant(
      { status: 500, body: markup },
      { fields: { name: markup }, data },
    );
    const page = await openAs(ADMIN_KEY, `/deliveries/${delivery.id}`);
    await see(page.getByRole('link'), markup);
    expect(await textOf(page, 'Response body')).toBe(markup);
    const indented = await textOf(page, 'Request body');
    for (const member of [`"note": "${markup}"`, '"total": 20.0', '"id": 9007199254740993'])
      expect(indented).toContain(member);
    await figure(page, 'Request body').getByLabel('Exact').check();
    expect(await textOf(page, 'Request body')).toBe(receiver.calls[0]!.body);
    expect(await page.locator('#injected, main img').count()).toBe(0);
  });

  it.each([
    ['quotes and substitutions', String.raw`{"a":"it's $(echo x) $HOME \\ ! é %s ${'`id`'}"}`],
    ['control characters', '{\r\n\t"a":"it\'s \\n %s"}'],
  ])('is copied as a curl command that sends the same bytes, with %s', async (_what, data) => {
    const { receiver, delivery } = await tenant(200, { data });
    const page = await openAs(ADMIN_KEY, `/deliveries/${delivery.id}`);
    await press(page, 'Copy as curl');
    await see(page, 'Copied.');
    const command = await page.evaluate<string>('navigator.clipboard.readText()');
    await promisify(exec)(command, { env: { PATH: process.env.PATH } });
    const [sent, copied] = receiver.calls;
    expect(copied!.raw).toEqual(sent!.raw);
    expect(copied!.headers['webhook-signature']).toBe(sent!.headers['webhook-signature']);
  });

  it("shows the retries to come by the server's clock", async () => {
    const { delivery } = await tenant(503, {
      fields: { settings: { retryDelaysSeconds: [45_000, 36_000] } },
    });
    const page = await openAs(ADMIN_KEY, `/deliveries/${delivery.id}`);
    const timeline = page.getByRole('region', { name: 'Timeline' });
    await see(timeline, /^in 1[23] h$/);
    await press(page, 'Skip to next retry');
    await timeline.getByRole('button', { name: 'Attempt 2' }).waitFor();
    await see(page, /published 1[23] h ago/);
  });
});

describe('the list of deliveries', () => {
  it('is live, filtered and paged', async () => {
    const { account, receiver } = await tenant(200);
    await server.publishNumbered(account, 25);
    await server.settle();
    const page = await openAs(ADMIN_KEY, `/deliveries?account=${account.id}`);
    await press(page, 'Older');
    await see(page, 'invoice.paid');
    await page.getByLabel('Retrying').check();
    await see(page, 'No delivery matches');
    receiver.answer(500);
    await server.publish(account, { type: 'order.shipped', data: {} });
    await see(page, 'order.shipped');
    expect(await page.locator('tbody tr').count()).toBe(1);
  });

  it('keeps what it has while the server is away, and says so', async () => {
    await tenant(200);
    const page = await openAs(ADMIN_KEY, '/deliveries');
    await see(page, 'invoice.paid');
    await page.context().setOffline(true);
    await see(page.getByRole('alert'), 'The server cannot be reached.');
    await see(page, 'invoice.paid');
    await page.context().setOffline(false);
    await page.getByRole('alert').waitFor({ state: 'detached' });
  });
});

describe('the operator', () => {
  it('creates, edits and deletes an account, and revokes a client', async () => {
    const page = await openAs(ADMIN_KEY, '/accounts?dialect=standard');
    const dialog = await submitDialog(page, 'New account', { Name: 'Example Shop', Handle: 'shop' });
    await see(dialog, 'Copy the new key now');
    await press(dialog, 'Done');
    await submitDialog(page, 'Edit', { Name: 'Renamed', retryDelaysSeconds: '[1, 2]' });
    await see(page, '[1,2]');
    expect((await server.admin.get('/accounts')).body.items).toMatchObject([
      { dialect: 'standard', name: 'Renamed', handle: 'shop', settings: { retryDelaysSeconds: [1, 2] } },
    ]);

    await submitDialog(page, 'New client', { Name: 'Billing' });
    const authorization = `Bearer ${await dialog.locator('code').textContent()}`;
    await press(dialog, 'Done');
    expect((await server.http.get('/standard/v1/webhooks', { authorization })).status).toBe(200);
    await submitDialog(page, 'Revoke Billing');
    await see(page, 'Revoked');
    expect((await server.http.get('/standard/v1/webhooks', { authorization })).status).toBe(401);

    await submitDialog(page, 'Delete', { 'Type its handle, shop, to confirm': 'shop' });
    await see(page, 'No accounts yet');
  });

  it('creates, limits, pauses, removes, restores and recovers a subscription', async () => {
    const receiver = await server.receiver();
    const account = await server.createAccount('standard');
    const page = await openAs(ADMIN_KEY, `/accounts/${account.id}`);
    const dialog = await submitDialog(page, 'New subscription', {
      URL: 'ftp://127.0.0.1',
      Events: 'a.*, b.c',
    });
    await see(dialog.getByRole('alert'), /must be an http/);
    await dialog.getByLabel('URL').fill(receiver.url);
    await press(dialog, 'Create');
    await submitDialog(page, 'Limits', { 'Attempts a second': '50' });
    await see(page, '50 a second');
    await submitDialog(page, 'Edit', { Description: 'For billing' });
    await see(page, 'For billing');
    await press(page, 'Pause');
    await see(page, 'wait until it is resumed');
    expect((await server.admin.get(`/subscriptions?account=${account.id}`)).body.items).toMatchObject([
      { url: receiver.url, events: ['a.*', 'b.c'], ratePerSecond: 50, status: 'paused' },
    ]);

    await press(page, 'Resume');
    await submitDialog(page, 'Remove');
    await see(page, 'It was deleted by the operator.');
    await server.publish(account, { type: 'a.missed', data: {} });
    await press(page, 'Restore');
    await submitDialog(page, 'Recover');
    await see(page, 'Queued 1 delivery.');
    expect((await receiver.waitFor(1))[0]!.body).toContain('a.missed');
  });

  it('sends an edited sample byte for byte, and is told where its JSON is wrong', async () => {
    const { receiver } = await tenant(200);
    const page = await openAs(ADMIN_KEY, '/catalog?dialect=standard');
    await page.getByLabel('Data').fill('{"a":1},"sample":true');
    await press(page, 'Send');
    await see(page.getByRole('alert'), 'at character 8');
    const data = '{ "z": 20.0,\n  "1": 9007199254740993, "é": "\\u00e9" }';
    await page.getByLabel('Data').fill(data);
    await press(page, 'Send');
    await see(page, 'Delivered');
    expect(receiver.calls[1]!.body).toContain(`"data":${data}}`);
  });

  it("makes the sandbox's inbox fail, and moves the clock through every retry", async () => {
    const account = await server.createAccount('standard', { settings: { retryDelaysSeconds: [600, 600] } });
    await server.subscribe(account, (await server.admin.get('/inbox')).body.url);
    const page = await openAs(ADMIN_KEY, '/sandbox');
    await page.getByLabel('Answer 500').click();
    await see(page, 'Every call fails');
    const event = await server.publish(account, { type: 'invoice.paid', data: {} });
    await see(page, 'Signature valid');
    await press(page, 'Move on by 1 day');
    await until(async () => (await page.getByText('Answered 500').count()) === 3);
    expect((await server.deliveryOf(event)).status).toBe('failed');
    await press(page, 'Clear');
    await see(page, 'The inbox is empty');
  });

  it("finds every page within a phone's width", async () => {
    const { account, subscription, delivery } = await tenant(500, { fields: { name: 'W'.repeat(100) } });
    const page = await openAs(ADMIN_KEY, '/', { viewport: { width: 360, height: 740 } });
    const items = [`deliveries/${delivery.id}`, `subscriptions/${subscription.id}`, `accounts/${account.id}`];
    for (const route of ['', 'deliveries', 'subscriptions', 'accounts', 'catalog', 'sandbox', ...items]) {
      await page.goto(`${server.url}/console/#/${route}`);
      await page.reload({ waitUntil: 'networkidle' });
      expect([route, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([route, 360]);
    }
  });

  it('gets the focus back from a dialog closed with Escape', async () => {
    const page = await openAs(ADMIN_KEY, '/accounts');
    await page.getByRole('button', { name: 'New account' }).press('Enter');
    await page.getByLabel('Name').and(page.locator(':focus')).waitFor();
    await page.keyboard.press('Escape');
    await see(page.locator('button:focus'), 'New account');
  });
});

describe('the portal', () => {
  it("shows a client its own deliveries, and nobody else's", async () => {
    const mine = await tenant(200);
    const theirs = await tenant(500);
    const page = await openAs(mine.account.client.apiKey);
    await see(page, 'Nothing is failing');
    const sections = page.getByRole('navigation', { name: 'Sections' }).getByRole('link');
    expect(await sections.allTextContents()).toEqual([
      'Overview',
      'Deliveries',
      'Subscriptions',
      'Catalog',
      'Account',
    ]);
    await visit(page, 'Deliveries');
    await see(page, mine.receiver.url);
    expect(await page.locator('tbody tr').count()).toBe(1);
    await page.goto(`${server.url}/console/#/deliveries/${theirs.delivery.id}`);
    await see(page, `There is no delivery ${theirs.delivery.id}.`);
    await page.goto(`${server.url}/console/#/accounts`);
    await see(page, 'There is no such page');
  });

  it("lets an admin tick a dialect's events, and keeps those that a retry policy took away", async () => {
    const receiver = await server.receiver(500);
    const account = await server.createAccount('quaderno', { settings: { retryDelaysSeconds: [] } });
    const page = await openAs(account.client.apiKey, '/subscriptions');
    await press(page, 'New subscription');
    await page.getByLabel('Edition').selectOption('current');
    await page.getByLabel('URL').fill(receiver.url);
    for (const event of ['invoice.created', 'contact.created']) await page.getByLabel(event).check();
    await press(page, 'Create');
    await see(page, 'Nothing has been sent yet');
    await server.publish(account, { type: 'invoice.created', sample: true });
    await see(page, 'It no longer gets invoice.created.');
    await submitDialog(page, 'Edit', { Description: 'For billing' });
    await see(page, 'For billing');
    await press(page, 'Restore');
    await see(page, 'Restored.');
    const [{ events }] = (await server.admin.get(`/subscriptions?account=${account.id}`)).body.items;
    expect(events.sort()).toEqual(['contact.created', 'invoice.created']);
  });

  it('offers a reader nothing to press, and signs it out when its key is revoked', async () => {
    const { account, subscription } = await tenant(500);
    const reader = await server.createClient(account, { role: 'reader' });
    const page = await openAs(reader.apiKey, `/subscriptions/${subscription.id}`);
    await see(page, 'Not shown to readers');
    expect(await page.getByRole('main').getByRole('button').count()).toBe(0);
    await page.getByRole('link', { name: 'invoice.paid' }).click();
    await see(page, 'Copy as curl');
    expect(await page.getByRole('button', { name: /Replay|Skip/ }).count()).toBe(0);
    await server.admin.delete(`/accounts/${account.id}/clients/${reader.id}`);
    await see(page, 'no longer accepts your key');
  });
});

describe('the content security policy', () => {
  it('blocks an inline style', async () => {
    const page = await open(`${server.url}/console/`);
    await page.evaluate("document.body.setAttribute('style', 'display: none')");
    const found: string[] = [];
    await until(() => found.push(...takeOffences()) > 0);
    expect(found).toEqual(['violation: style-src-attr']);
  });
});
