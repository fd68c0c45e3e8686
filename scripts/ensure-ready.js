// Installs and builds whatever is missing or out of date, so that each npm script works alone in a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['src', 'console'];

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));

function run(what, command) {
  console.error(`${what}…`);
  try {
    execSync(command, { stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`\`${command}\` failed; its output is above.`);
    process.exit(1);
  }
}

if (!existsSync('node_modules/.package-lock.json') || !existsSync('node_modules/typescript')) {
  run('Installing dependencies', 'npm ci --include=dev');
}

const sources = SOURCES.filter(existsSync)
  .flatMap(filesIn)
  .filter((file) => !file.endsWith('.spec.ts'));
if (sources.some((file) => changedAt(file) > changedAt('dist/.built')))
  run('Building', 'npm run --silent build');
