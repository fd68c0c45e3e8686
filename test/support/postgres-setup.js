import { startPostgres } from './postgres-server.js';

/** Jest's global set-up: one PostgreSQL for the whole run, in which each test server gets a database. */
export default async function setUp() {
  globalThis.postgres ??= await startPostgres();
  process.env.TEST_POSTGRES_URL = globalThis.postgres.url;
}
