import type { Query } from '../database.js';
import type { NewEvent } from '../event-log.js';

// Valid JSON holds no raw control character, so payloads can be joined by one and need no escaping.
const SEPARATOR = '\x1e';

const APPEND = `
  WITH input AS MATERIALIZED (
    SELECT nextval('polyhook_events_id_seq') AS id, *
    FROM ROWS FROM (
      json_to_recordset($1::json) AS (
        "accountId" bigint, type text, "clientId" bigint, "idempotencyKey" text, fingerprint text,
        "occurredAt" bigint, "expiresAt" bigint, settings text, meta text, "subscriptionIds" bigint[]),
      string_to_table($2::text, chr(30))
    ) AS event (
      account_id, type, client_id, idempotency_key, fingerprint,
      occurred_at, expires_at, settings, meta, subscription_ids, data)
  ), events AS (
    INSERT INTO polyhook_events (
      id, account_id, type, client_id, idempotency_key, fingerprint, delivery_count, occurred_at, expires_at,
      settings, meta, data)
    SELECT id, account_id, type, client_id, idempotency_key, fingerprint, cardinality(subscription_ids),
      occurred_at, expires_at, settings, meta, data
    FROM input
  ), deliveries AS (
    INSERT INTO polyhook_deliveries (event_id, subscription_id, account_id, next_attempt_at, updated_at)
    SELECT id, unnest(subscription_ids), account_id, occurred_at, occurred_at FROM input
  )
  SELECT id FROM input`;

/** Inserts events and their deliveries in one statement, and gives the events' ids. */
export async function appendEvents(query: Query, events: readonly NewEvent[]): Promise<number[]> {
  // A host's connection may read bigint as text.
  const rows = await query<{ id: number | string }>(APPEND, [
    JSON.stringify(events.map((event) => ({ ...event, data: undefined }))),
    events.map((event) => event.data).join(SEPARATOR),
  ]);
  return rows.map(({ id }) => Number(id));
}
