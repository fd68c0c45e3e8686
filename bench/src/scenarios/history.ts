import { request } from 'undici';
import { median, type Plan } from '../figures.js';
import { DATABASES, type Rig } from '../rig.js';
import { seed } from '../seed.js';
import { ADMIN_KEY } from '../senders/sender.js';
import type { Store } from '../stores.js';
import { monotonic } from '../workload.js';
import { measureRate } from './throughput.js';

/** Every list of the operator API, and every combination of the filters on deliveries. */
function listPaths(): string[] {
  const choices = [
    ['', 'account=1'],
    ['', 'subscription=3'],
    ['', 'event=502'],
    ['', ...['pending', 'retrying', 'delivered', 'failed', 'cancelled'].map((status) => `status=${status}`)],
    ['', 'cursor=5000'],
  ];
  const queries = choices.reduce((sofar, options) =>
    sofar.flatMap((query) => options.map((option) => `${query}&${option}`)),
  );
  const others = [
    'accounts',
    'subscriptions?account=1',
    'events',
    'events?account=1',
    'events?account=2',
    'deliveries?account=2',
  ];
  return [...queries.map((query) => `deliveries?${query}`), ...others];
}

/** The milliseconds of the slowest list, each taken as the median of three calls. */
async function timeSlowestList(endpoint: string): Promise<number> {
  const time = async (path: string): Promise<number> => {
    const startedAt = monotonic();
    const { statusCode, body } = await request(new URL(`/admin/v1/${path}`, endpoint), {
      headers: { authorization: `Bearer ${ADMIN_KEY}` },
    });
    await body.text();
    if (statusCode !== 200) throw new Error(`${path} got ${statusCode}.`);
    return monotonic() - startedAt;
  };
  let slowest = 0;
  for (const path of listPaths())
    slowest = Math.max(slowest, median([await time(path), await time(path), await time(path)]));
  return slowest;
}

/** Throughput and lists with 1,000,000 finished deliveries and 100,000 waiting retries. */
export async function planHistory(rig: Rig): Promise<Plan> {
  const targets = await rig.targets(10);
  const plan: Plan = {};
  for (const database of DATABASES) {
    const prepare = async (): Promise<Store> => {
      const store = await rig.stores.create(database);
      await rig.withSender(database, { targets, store }, () => Promise.resolve());
      await seed(store, { finished: rig.sized(1_000_000), retrying: rig.sized(100_000) });
      return store;
    };
    let store: Store | undefined;
    plan[`history.${database}`] = async () =>
      rig.withSender(database, { targets, store: (store ??= await prepare()) }, async (running) => ({
        rate: await measureRate(rig, running),
        slowestList: await timeSlowestList(running.endpoint),
      }));
  }
  return plan;
}
