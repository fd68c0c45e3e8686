// Compiles the package and its console into dist/, from scratch.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';

const run = (script, ...args) => execFileSync(process.execPath, [script, ...args], { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
run('node_modules/typescript/bin/tsc');
run('node_modules/vite/bin/vite.js', 'build', 'console');
chmodSync('dist/cli/main.js', 0o755);
// Written last, so that a build that was cut short never passes for a whole one.
writeFileSync('dist/.built', '');
