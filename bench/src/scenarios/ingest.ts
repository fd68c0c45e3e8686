import type { Plan } from '../figures.js';
import { floodSingles } from '../http-publisher.js';
import { type Contender, DATABASES, type Rig } from '../rig.js';

/** One event a request: on a node that only accepts, and on one that is sending them at the same time. */
export async function planIngest(rig: Rig): Promise<Plan> {
  const targets = await rig.targets(10);
  const plan: Plan = {};
  const add = (name: string, contender: Contender, role: 'api' | 'all'): void => {
    plan[`${name}.${contender}`] = () =>
      rig.withSender(contender, { targets, role }, async ({ endpoint, types }) => {
        await floodSingles(endpoint, types, rig.sized(3000));
        return { rate: await floodSingles(endpoint, types, rig.sized(15_000)) };
      });
  };
  for (const contender of ['nest', ...DATABASES] as const) add('accept', contender, 'api');
  for (const database of DATABASES) add('accept-and-send', database, 'all');
  return plan;
}
