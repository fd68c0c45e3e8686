import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const SCRIPT = `
  import { verifySignature } from './verify/index.js';
  const nest = await import('@nestjs/common').then(() => 'present', () => 'absent');
  const { valid } = verifySignature(
    {
      body: '{"event_type":"invoice.created","data":{"object":{"id":"26"}}}',
      headers: { 'x-quaderno-signature': 'e2S3ImtnGClxPV8poRgjvijh4Sg=' },
    },
    { dialect: 'quaderno', secret: 'testkey', url: 'https://example.com/hook' },
  );
  console.log(JSON.stringify({ nest, valid }));
`;

describe('polyhook/verify', () => {
  const outDir = mkdtempSync(join(tmpdir(), 'polyhook-verify-'));
  afterAll(() => rmSync(outDir, { recursive: true }));

  it('works where no package at all is installed, so it loads neither Nest nor a database', () => {
    const source = (path: string) => fileURLToPath(new URL(path, import.meta.url));
    ts.createProgram([source('index.ts')], {
      rootDir: source('..'),
      outDir,
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.NodeNext,
      isolatedModules: true,
      noCheck: true,
      noLib: true,
      types: [],
    }).emit();
    writeFileSync(join(outDir, 'package.json'), '{"type":"module"}');
    writeFileSync(join(outDir, 'receiver.js'), SCRIPT);

    const output = execFileSync(process.execPath, ['receiver.js'], { cwd: outDir, encoding: 'utf8' });
    expect(JSON.parse(output)).toEqual({ nest: 'absent', valid: true });
  });
});
