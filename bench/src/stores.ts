import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import pg from 'pg';
import { freePort, type PostgresServer, startPostgres } from '../../test/support/postgres-server.js';

/** Where a sender keeps its work. */
export type StoreKind = 'none' | 'sqlite' | 'postgres' | 'redis';

/** A new, empty store. */
export interface Store {
  readonly location: string;
  drop(): Promise<void> | void;
}

/** Makes stores, all of them in the system's temporary folder and all syncing every commit. */
export class Stores {
  private postgres: PostgresServer | undefined;
  private readonly folder = mkdtempSync(join(tmpdir(), 'polyhook-bench-'));
  private made = 0;

  async create(kind: StoreKind): Promise<Store> {
    if (kind === 'postgres') return this.createDatabase();
    const folder = mkdtempSync(join(this.folder, kind));
    const clear = (): void => rmSync(folder, { recursive: true });
    if (kind !== 'redis') return { location: join(folder, 'polyhook.sqlite'), drop: clear };

    const port = String(await freePort());
    const flags = [
      '--bind',
      '127.0.0.1',
      '--port',
      port,
      '--dir',
      folder,
      '--save',
      '',
      '--appendonly',
      'yes',
      '--appendfsync',
      'always',
    ];
    const redis = spawn('redis-server', flags, { stdio: ['ignore', 'pipe', 'inherit'] });
    await new Promise((resolve, reject) => {
      redis.on('error', reject).on('exit', () => reject(new Error('redis-server ended')));
      redis.stdout.on('data', (line: Buffer) => line.includes('Ready to accept') && resolve(undefined));
    });
    const drop = async (): Promise<void> => {
      redis.kill();
      await once(redis, 'exit');
      clear();
    };
    return { location: port, drop };
  }

  async close(): Promise<void> {
    await this.postgres?.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async createDatabase(): Promise<Store> {
    const { url } = (this.postgres ??= await startPostgres());
    const name = `bench_${++this.made}`;
    await execute(url, `CREATE DATABASE ${name}`);
    return {
      location: url.replace(/[^/]*$/, name),
      drop: () => execute(url, `DROP DATABASE ${name} WITH (FORCE)`),
    };
  }
}

/** Runs statements on PostgreSQL, one after another. */
export async function execute(url: string, ...statements: string[]): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    for (const statement of statements) await client.query(statement);
  } finally {
    await client.end();
  }
}
