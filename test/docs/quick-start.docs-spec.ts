import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { newFolder } from '../support/database.js';
import { freePort } from '../support/postgres-server.js';
import { blocksOf, pages } from './pages.js';

// A page's `sh try` blocks run as one script beside the README's first command, on a port and in a folder of their own.
const STRICT =
  'set -euo pipefail; curl() { command curl --silent --show-error --fail-with-body --noproxy "*" "$@"; }\n';

let sandbox: ChildProcess;
let printed = '';
let port: number;
let folder: string;

async function untilPrinted(pattern: RegExp, from = 0) {
  while (!pattern.test(printed.slice(from))) await once(sandbox.stdout!, 'data');
}

function run(script: string) {
  const local = script.replaceAll('127.0.0.1:3000', `127.0.0.1:${port}`);
  return promisify(execFile)('bash', ['-c', STRICT + local], {
    cwd: folder,
    env: { ...process.env, POLYHOOK_PORT: String(port) },
  });
}

beforeAll(async () => {
  [port, folder] = [await freePort(), newFolder()];
  symlinkSync(resolve('dist'), join(folder, 'dist'));
  const [firstCommand] = blocksOf(pages.find(({ path }) => path === 'README.md')!.text, 'sh')[0]!.split('\n');
  const env = {
    ...process.env,
    POLYHOOK_PORT: String(port),
    POLYHOOK_DATABASE: join(folder, 'data/sandbox.sqlite'),
  };
  sandbox = spawn('bash', ['-c', firstCommand!], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  sandbox.stdout!.setEncoding('utf8').on('data', (text) => (printed += text));
  await untilPrinted(/curl /);
});

afterAll(async () => {
  process.kill(-sandbox.pid!, 'SIGINT');
  await once(sandbox, 'close');
});

const tried = pages.filter(({ text }) => blocksOf(text, 'sh try').length > 0);

it.each(tried)('runs the commands of $path, and a webhook goes out', async ({ text }) => {
  const from = printed.length;
  await run(blocksOf(text, 'sh try').join('\n'));
  await untilPrinted(/\b(?:200|500)\b/, from);
  await run(
    `curl -X PATCH 127.0.0.1:3000/admin/v1/inbox -H "Authorization: Bearer $(cat data/sandbox.sqlite.admin-key)" -d '{"answer":"200"}'`,
  );
});
