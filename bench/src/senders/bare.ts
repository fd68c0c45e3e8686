import { setImmediate as nextTurn } from 'node:timers/promises';
import { CONCURRENCY } from '../workload.js';
import type { Sender, SenderSetup } from './sender.js';
import { type Job, SignedPoster } from './signed-post.js';

/** The ceiling: a queue in memory, and nothing stored at all. */
export function start({ targets }: SenderSetup): Sender {
  const poster = new SignedPoster(targets);
  const queue: (Job | undefined)[] = [];
  let [next, running] = [0, 0];

  const work = async (): Promise<void> => {
    for (let job = queue[next]; job; job = queue[next]) {
      queue[next++] = undefined;
      await poster.post(job);
    }
    running--;
  };

  return {
    publish(events) {
      queue.push(...poster.jobsOf(events));
      while (running < CONCURRENCY && next < queue.length) {
        running++;
        void work();
      }
      return nextTurn();
    },
    close: () => poster.close(),
  };
}
