import { realpathSync } from 'node:fs';
import type { DataSource } from 'typeorm';
import { SqliteConnection } from './connection.js';

const POLL_MS = 2;

/**
 * The host's own connections to Polyhook's file.
 *
 * TypeORM opens transactions as readers. If another connection commits between such a transaction's
 * first read and its first write, SQLite fails it. So Polyhook holds its writes while one is open.
 */
export class HostConnections {
  private readonly sharing = new Set<SqliteConnection>();
  private readonly afterwards: (() => void)[] = [];

  constructor(private readonly file: string) {}

  get none(): boolean {
    return this.sharing.size === 0;
  }

  get inTransaction(): boolean {
    for (const { driver } of this.sharing) if (driver.inTransaction) return true;
    return false;
  }

  /** Starts to give way to a DataSource, and gives its connection, if it uses Polyhook's file. */
  adopt(dataSource: DataSource): SqliteConnection | undefined {
    if (dataSource.options.type !== 'better-sqlite3' || !dataSource.isInitialized) return undefined;
    const connection = SqliteConnection.of(dataSource);
    if (this.sharing.has(connection)) return connection;
    const { memory, name } = connection.driver;
    if (memory || realpathSync(name) !== realpathSync(this.file)) return undefined;
    this.sharing.add(connection);
    return connection;
  }

  /** Runs an action once the host has committed or rolled back. SQLite tells neither, so this polls. */
  afterTransaction(action: () => void): void {
    if (this.afterwards.push(action) === 1) setImmediate(() => this.poll());
  }

  private poll(): void {
    if (this.inTransaction) setTimeout(() => this.poll(), POLL_MS).unref();
    else for (const action of this.afterwards.splice(0)) action();
  }
}
