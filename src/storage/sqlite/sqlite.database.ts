import type { DataSource, EntityManager } from 'typeorm';
import { InvalidInputError } from '../../provider/errors.js';
import { Database, type Session, type Transaction } from '../database.js';
import { type EventLog, workSignal } from '../event-log.js';
import type { Queue } from '../queue.js';
import { Signals } from '../signals.js';
import { appendEvents } from './append-events.js';
import { interpret, SqliteConnection } from './connection.js';
import { fetchDeliveries } from './fetch-deliveries.js';
import { HostConnections } from './host-connections.js';
import { recordAttempts } from './record-attempts.js';
import { WriteQueue } from './write-queue.js';

const PRAGMAS = [
  'journal_mode = WAL',
  // A commit is on the disk before anyone is told of it.
  'synchronous = FULL',
  // The queue rewrites the same few pages over and over; rare checkpoints copy each of them once.
  'wal_autocheckpoint = 8000',
  'journal_size_limit = 67108864',
  'temp_store = MEMORY',
  // From here on, waiting for a lock would block the event loop. The write queue waits with a timer.
  'busy_timeout = 0',
];

/** Polyhook on one SQLite file, through a connection of its own. */
export class SqliteDatabase extends Database {
  readonly kind = 'sqlite';
  readonly signals = new Signals();
  readonly queue: Queue;
  readonly eventLog: EventLog;
  private readonly hosts: HostConnections;
  private readonly session: Session;
  private readonly writes: WriteQueue;

  constructor(private readonly dataSource: DataSource) {
    super();
    const connection = SqliteConnection.of(dataSource);
    for (const pragma of PRAGMAS) connection.driver.pragma(pragma);
    const { query } = connection;
    this.session = { manager: dataSource.manager, query };
    this.hosts = new HostConnections(connection.driver.name);
    this.writes = new WriteQueue(connection, () => this.hosts.inTransaction);

    this.queue = {
      query,
      fetch: (lanes, now) => connection.promise(() => fetchDeliveries(connection, lanes, now)),
      record: (batch, sequel) =>
        this.write(async (transaction) => {
          const held = recordAttempts(connection, batch);
          await sequel?.(transaction, held);
          return held;
        }),
    };
    this.eventLog = {
      query,
      append: async (events) => {
        const ids = await this.writes.run(() => appendEvents(connection, events));
        this.signals.send(workSignal(events));
        return ids;
      },
    };
  }

  /** Holds Polyhook's writes while this DataSource has a transaction open, if it uses the same file. */
  giveWayTo(dataSource: DataSource): void {
    this.hosts.adopt(dataSource);
  }

  async read<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    try {
      return await work(this.session);
    } catch (error) {
      throw interpret(error);
    }
  }

  async write<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    const actions: (() => void)[] = [];
    const result = await this.writes.run(() =>
      work({ ...this.session, afterCommit: (action) => actions.push(action) }),
    );
    for (const action of actions) action();
    return result;
  }

  eventLogIn(manager: EntityManager): EventLog {
    const host = this.hosts.adopt(manager.dataSource);
    if (!host) throw InvalidInputError.of('manager', "must be connected to Polyhook's own SQLite file");
    return {
      query: host.query,
      append: (events) =>
        host.promise(() => {
          // Inside the host's transaction this is a savepoint; outside one, a transaction of its own.
          const ids = host.driver.transaction(() => appendEvents(host, events)).immediate();
          const signal = workSignal(events);
          this.hosts.afterTransaction(() => this.signals.send(signal));
          return ids;
        }),
    };
  }

  close(): Promise<void> {
    return this.dataSource.destroy();
  }
}
