import { Logger, makeWorkerUtils, run } from 'graphile-worker';
import pg from 'pg';
import { CONCURRENCY } from '../workload.js';
import type { Sender, SenderSetup } from './sender.js';
import { type AttemptRecord, type Job, SignedPoster } from './signed-post.js';

/** Graphile Worker with the batching of its performance page. It deletes finished jobs, so attempts get a table. */
export async function start({ store: connectionString, targets }: SenderSetup): Promise<Sender> {
  const poster = new SignedPoster(targets);
  const log = await AttemptLog.open(connectionString);
  const logger = new Logger(() => () => undefined);
  const worker = {
    connectionString,
    concurrentJobs: CONCURRENCY,
    maxPoolSize: CONCURRENCY + 1,
    localQueue: { size: 500 },
    completeJobBatchDelay: 0,
    failJobBatchDelay: 0,
  };
  const send = async (job: unknown): Promise<void> => log.add((job as Job).id, await poster.post(job as Job));
  const runner = await run({
    preset: { worker },
    taskList: { send },
    parsedCronItems: [],
    logger,
    noHandleSignals: true,
  });
  const publisher = await makeWorkerUtils({ connectionString, logger });
  return {
    publish: (events) =>
      publisher.addJobs(poster.jobsOf(events).map((payload) => ({ identifier: 'send', payload }))),
    async close() {
      await Promise.all([runner.stop(), publisher.release()]);
      await Promise.all([log.close(), poster.close()]);
    },
  };
}

/** Stores attempts in shared commits. No job waits for its own, which favours this baseline. */
class AttemptLog {
  private readonly waiting: (AttemptRecord & { id: string })[] = [];
  private flushing: Promise<void> | undefined;

  private constructor(private readonly client: pg.Client) {}

  static async open(connectionString: string): Promise<AttemptLog> {
    const client = new pg.Client(connectionString);
    await client.connect();
    await client.query(`
      CREATE TABLE attempts (id text, started_at bigint, duration_ms int, request_headers json, status int, response text);
      CREATE INDEX ON attempts (id)`);
    return new AttemptLog(client);
  }

  add(id: string, attempt: AttemptRecord): void {
    this.waiting.push({ id, ...attempt });
    this.flushing ??= this.flush();
  }

  async close(): Promise<void> {
    await this.flushing;
    await this.client.end();
  }

  private async flush(): Promise<void> {
    while (this.waiting.length > 0) {
      await this.client.query({
        name: 'insert',
        text: `INSERT INTO attempts SELECT * FROM json_to_recordset($1)
               AS a (id text, "startedAt" bigint, "durationMs" int, "requestHeaders" json, status int, response text)`,
        values: [JSON.stringify(this.waiting.splice(0))],
      });
    }
    this.flushing = undefined;
  }
}
