import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from './remote.js';
import type { Sender, SenderModule, SenderSetup } from './senders/sender.js';
import { batchesOf, makeEvent, monotonic } from './workload.js';

/** The modules in `senders/`. */
export type SenderName = 'bare' | 'bullmq' | 'graphile' | 'polyhook' | 'empty-nest';

/** Holds one sender, and publishes to it from the same process. */
export class SenderHost {
  private sender!: Sender;

  /** Gives where it takes events over HTTP, if anywhere. */
  async start(name: SenderName, setup: SenderSetup): Promise<string> {
    this.sender = await ((await import(`./senders/${name}.js`)) as SenderModule).start(setup);
    return this.sender.endpoint ?? '';
  }

  /** Publishes in batches, each as soon as the last is durable. Gives when it began. */
  async flood(types: readonly string[], count: number): Promise<number> {
    const startedAt = monotonic();
    for (const batch of batchesOf(types, count)) await this.sender.publish(batch);
    return startedAt;
  }

  /** Publishes single events at a steady rate, waiting for none of them. */
  async trickle(types: readonly string[], count: number, perSecond: number): Promise<void> {
    const startedAt = monotonic();
    const published: Promise<unknown>[] = [];
    for (let n = 0; n < count; n++) {
      const wait = startedAt + (n * 1000) / perSecond - monotonic();
      if (wait > 0) await sleep(wait);
      published.push(this.sender.publish([makeEvent(types[n % types.length] ?? '', n)]));
    }
    await Promise.all(published);
  }

  /** What this process has used so far. */
  usage(): { cpuMs: number; peakMegabytes: number } {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    return { cpuMs: (userCPUTime + systemCPUTime) / 1000, peakMegabytes: (maxRSS * 1024) / 1e6 };
  }

  close(): Promise<void> {
    return this.sender.close();
  }
}

serve(new SenderHost());
