import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

export type DatabaseKind = 'sqlite' | 'postgres';

/** The database that this Jest project runs on. */
export const DATABASE: DatabaseKind = (globalThis as { DATABASE?: DatabaseKind }).DATABASE ?? 'sqlite';

let scratch: string | undefined;
afterAll(() => scratch && rmSync(scratch, { recursive: true, force: true }));

/** A new, empty folder, which is deleted after the test file. */
export function newFolder(): string {
  scratch ??= mkdtempSync(join(tmpdir(), 'polyhook-test-'));
  return mkdtempSync(join(scratch, 'folder-'));
}

/** The location of a new, empty database. */
export async function newDatabase(
  kind = DATABASE,
  serverUrl = process.env.TEST_POSTGRES_URL!,
): Promise<string> {
  if (kind === 'sqlite') return join(newFolder(), 'polyhook.sqlite');
  const name = `test_${randomBytes(6).toString('hex')}`;
  const client = new pg.Client(serverUrl);
  await client.connect();
  await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
  return serverUrl.replace(/[^/]*$/, name);
}
