import { startPostgres } from './postgres-server.js';

/** Jest's global set-up: one PostgreSQL for the whole run, in which each test server gets a database. */
export default async function setUp() {
  // This server is never crashed, so waiting for its disk would prove nothing.
  globalThis.postgres ??= await startPostgres(['-c', 'fsync=off']);
  process.env.TEST_POSTGRES_URL = globalThis.postgres.url;
}
