import Sqlite from 'better-sqlite3';
import { execute, type Store } from './stores.js';
import { makeEvent } from './workload.js';

/** The rows to add to a Polyhook database that has one account with ten subscriptions. */
export interface Seed {
  /** Delivered, but for one in a thousand that failed. */
  readonly finished?: number;
  /** Due tomorrow. */
  readonly retrying?: number;
  readonly pending?: number;
}

/** Writes full-size rows with SQL, because publishing and sending a million would take minutes for each run. */
export async function seed(
  { location }: Store,
  { finished = 0, retrying = 0, pending = 0 }: Seed,
): Promise<void> {
  const now = Date.now();
  const tried = finished + retrying;
  const [head, tail] = JSON.stringify(makeEvent('', 0).data).split(/(?<=^\{"n":)0/);
  const headers = JSON.stringify({ padding: 'x'.repeat(180) });
  const statements = [
    `WITH RECURSIVE series (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM series WHERE n + 1 < ${tried + pending})
     INSERT INTO polyhook_events (account_id, type, delivery_count, occurred_at, data)
     SELECT 1, 'order.kind' || (n % 10), 1, ${now}, '${head}' || n || '${tail}' FROM series`,
    `INSERT INTO polyhook_deliveries (event_id, subscription_id, account_id, status, attempt_count, next_attempt_at, updated_at)
     SELECT id, 1 + id % 10, 1,
       CASE WHEN id > ${tried} THEN 'pending' WHEN id > ${finished} THEN 'retrying'
         WHEN id % 1000 = 7 THEN 'failed' ELSE 'delivered' END,
       CASE WHEN id > ${tried} THEN 0 ELSE 1 END,
       CASE WHEN id > ${tried} THEN ${now} WHEN id > ${finished} THEN ${now + 86_400_000} + id END, ${now}
     FROM polyhook_events ORDER BY id`,
    `INSERT INTO polyhook_attempts (delivery_id, number, started_at, duration_ms, status, url, request_headers, response)
     SELECT id, 1, ${now}, 3, 200, 'http://127.0.0.1:40000/1', '${headers}', '' FROM polyhook_deliveries WHERE id <= ${tried}`,
  ];
  // A database that grew over weeks would long since have been vacuumed and checkpointed.
  if (location.startsWith('postgres:'))
    return execute(location, ...statements, 'VACUUM ANALYZE', 'CHECKPOINT');
  const database = new Sqlite(location);
  database.exec(statements.join(';')).close();
}
