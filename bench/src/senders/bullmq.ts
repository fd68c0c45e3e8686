import { Queue, Worker } from 'bullmq';
import { CONCURRENCY } from '../workload.js';
import type { Sender, SenderSetup } from './sender.js';
import { type Job, SignedPoster } from './signed-post.js';

/** BullMQ with bulk adds. The attempt's record is the job's return value, which costs no further write. */
export async function start({ store, targets }: SenderSetup): Promise<Sender> {
  const poster = new SignedPoster(targets);
  const connection = { host: '127.0.0.1', port: Number(store) };
  const queue = new Queue<Job>('webhooks', { connection });
  const worker = new Worker<Job>('webhooks', ({ data }) => poster.post(data), {
    connection,
    concurrency: CONCURRENCY,
  });
  await worker.waitUntilReady();
  return {
    publish: (events) => queue.addBulk(poster.jobsOf(events).map((data) => ({ name: 'send', data }))),
    async close() {
      await Promise.all([worker.close(), queue.close()]);
      await poster.close();
    },
  };
}
