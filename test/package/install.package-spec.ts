import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { jest } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { TestReceiver } from '../../src/testing/index.js';
import { Api, bearer, must } from '../support/api.js';
import { newDatabase } from '../support/database.js';
import { ADMIN_KEY, Operator } from '../support/operator.js';
import { startPostgres } from '../support/postgres-server.js';
import { commitToRepository, offerSqliteBinary, pack, Project, readManifest } from './project.js';

jest.setTimeout(1_200_000);

const { peerDependencies, devDependencies } = readManifest('.');
const COMPILER = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);

let tarball: string;
let postgres: Awaited<ReturnType<typeof startPostgres>>;
let receiver: TestReceiver;

beforeAll(async () => {
  [tarball, postgres] = await Promise.all([pack(), startPostgres(), offerSqliteBinary()]);
});
beforeEach(async () => void (receiver = await TestReceiver.start()));
afterEach(() => receiver.close());
afterAll(() => postgres.stop());

/** Runs a server until `use` is done with its URL, and expects SIGTERM to end it. */
async function whileServing(project: Project, command: string[], use: (url: string) => Promise<void>) {
  const child = spawn(command[0]!, command.slice(1), {
    cwd: project.folder,
    env: { ...Project.variables, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'exit');
  try {
    for await (const line of createInterface(child.stdout)) {
      const url = /listening on (http:[^"\s]+)/.exec(line)?.[1];
      if (url) return await use(url);
    }
    throw new Error(`${command.join(' ')} ended before it listened.`);
  } finally {
    child.kill('SIGTERM');
    await ended;
  }
}

async function expectCommandToDeliver(project: Project) {
  const flags = ['--admin-key', ADMIN_KEY, '--allow-networks', '127.0.0.0/8'];
  await whileServing(project, ['node_modules/.bin/polyhook', 'serve', ...flags], async (url) => {
    const operator = new Operator(url);
    const account = await operator.createAccount('standard');
    await operator.subscribe(account, receiver.url);
    await operator.publish(account, { type: 'order.placed', data: { n: 1 } });
    const [call] = await receiver.waitFor(1);
    expect(JSON.parse(call!.body).data).toEqual({ n: 1 });
  });
}

async function expectModuleToDeliver(project: Project) {
  cpSync('test/package/host/main.ts', join(project.folder, 'main.ts'));
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true };
  project.write('tsconfig.json', {
    compilerOptions: { module: 'NodeNext', target: 'ES2023', strict: true, types: ['node'], ...decorators },
  });
  // Other packages' declarations are not ours to pass; the host's own file and Polyhook's are.
  const report = await project.run('node_modules/.bin/tsc').catch((error) => error.message);
  expect(report.match(/^(?!node_modules\/(?!polyhook\/)).*error TS.*/gm)).toBeNull();

  for (const database of [await newDatabase('sqlite'), await newDatabase('postgres', postgres.url)]) {
    const seen = JSON.parse(await project.run(process.execPath, 'main.js', database));
    expect(seen).toEqual({ status: 201, documented: true, data: { n: 1 } });
  }
}

/** The lowest version that each peer range allows, in its first alternative or its last. */
const lowestPeers = (alternative: 0 | -1) =>
  Object.entries<string>(peerDependencies).map(
    ([name, range]) => `${name}@${range.split(' || ').at(alternative)!.slice(1)}`,
  );

it.each([
  ['a packed file', async () => tarball],
  ['a git URL', commitToRepository],
])('from %s into an empty project, the command and the module deliver', async (_from, source) => {
  const project = Project.withManifest({ type: 'module' });
  await project.install(await source());
  await expectCommandToDeliver(project);
  await project.install('@nestjs/typeorm@12', ...COMPILER);
  await expectModuleToDeliver(project);
});

it.each([
  ['an ESM host on Nest 12', 'module', [...lowestPeers(-1), '@nestjs/typeorm@12']],
  ['a CommonJS host on Nest 11', 'commonjs', [...lowestPeers(0), '@nestjs/typeorm@11']],
])('in %s, at the lowest versions declared, both deliver', async (_host, type, packages) => {
  const project = Project.withManifest({ type });
  await project.install('--save-exact', tarball, ...packages, ...COMPILER);
  const nested = (name: string) =>
    existsSync(join(project.folder, 'node_modules/polyhook/node_modules', name));
  expect(Object.keys(peerDependencies).filter(nested)).toEqual([]);
  await expectModuleToDeliver(project);
  await expectCommandToDeliver(project);
});

it('the example shop announces the orders that commit, and no others', async () => {
  const { folder } = new Project();
  const project = new Project(join(folder, 'examples/shop'));
  cpSync(tarball, join(folder, basename(tarball)));
  for (const source of ['package.json', 'tsconfig.json', 'src'])
    cpSync(join('examples/shop', source), join(project.folder, source), { recursive: true });
  await project.install();
  await project.run('npm', 'run', 'build');

  await whileServing(project, [process.execPath, 'dist/main.js'], async (url) => {
    const shop = new Api(url);
    const { id, apiKey } = await must(201, shop.post('/merchants', { name: 'Corner shop' }));
    const webhook = { url: receiver.url, events: ['order.*'] };
    const { id: webhookId, secret } = await must(
      201,
      shop.post('/hooks/v1/webhooks', webhook, bearer(apiKey)),
    );
    await must(409, shop.post(`/merchants/${id}/orders`, { quantity: 11 }));
    const order = await must(201, shop.post(`/merchants/${id}/orders`, { quantity: 2 }));

    const [call] = await receiver.waitFor(1);
    expect(new Webhook(secret).verify(call!.body, call!.headers as Record<string, string>)).toMatchObject({
      type: 'order.placed',
      data: { id: order.id, quantity: 2 },
    });
    const deliveries = shop.get(`/hooks/v1/webhooks/${webhookId}/deliveries`, bearer(apiKey));
    expect((await must(200, deliveries)).items).toHaveLength(1);
  });
});
