// For `node --import`: lets Node 20 load a .ts file, which is how the TypeORM CLI reads ormconfig.ts.
import { readFile } from 'node:fs/promises';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

// Node runs hooks in a thread of their own, where it loads this file a second time.
if (isMainThread) register(import.meta.url);

/** Node's `load` hook. */
export async function load(url, context, nextLoad) {
  if (!url.endsWith('.ts')) return nextLoad(url, context);
  const { default: typescript } = await import('typescript');
  const source = typescript.transpile(await readFile(new URL(url), 'utf8'), {
    module: 'ESNext',
    target: 'ES2023',
  });
  return { format: 'module', source, shortCircuit: true };
}
