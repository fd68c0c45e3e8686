import { ADMIN_KEY } from '../support/operator.js';
import { TestServer } from '../support/test-server.js';
import { open, press, see } from './browser.js';

let server: TestServer;
beforeAll(async () => (server = await TestServer.start()));
afterAll(() => server.close());

describe('Swagger UI', () => {
  it.each(['/docs', '/docs/'])('creates an account through "Try it out" at %s', async (path) => {
    const page = await open(server.url + path);
    await press(page, 'Authorize');
    await page.locator('.modal-ux input').fill(ADMIN_KEY);
    await page.keyboard.press('Enter');
    await page.locator('.modal-ux .btn-done').click();

    const operation = page.locator('.opblock', { hasText: 'Create an account' });
    await operation.getByText('Create an account').click();
    await press(operation, 'Try it out');
    await press(operation, 'Execute');
    await see(operation.locator('.live-responses-table'), /^201$/);
    expect((await server.admin.get('/accounts')).body.items).toHaveLength(1);
    await server.clear();
  });
});
