import type { Receipts, Receiver } from './receiver-process.js';
import { Remote } from './remote.js';
import type { SenderHost, SenderName } from './sender-process.js';
import type { SenderSetup } from './senders/sender.js';
import { type Store, type StoreKind, Stores } from './stores.js';
import type { Target } from './workload.js';

/** Each thing that is measured: a sender, on a store. */
export const CONTENDERS = {
  bare: ['bare', 'none'],
  bullmq: ['bullmq', 'redis'],
  graphile: ['graphile', 'postgres'],
  sqlite: ['polyhook', 'sqlite'],
  postgres: ['polyhook', 'postgres'],
  nest: ['empty-nest', 'none'],
} as const satisfies Record<string, readonly [SenderName, StoreKind]>;

/** See `CONTENDERS`. */
export type Contender = keyof typeof CONTENDERS;

/** Polyhook's two databases. */
export const DATABASES = ['sqlite', 'postgres'] as const;

/** A sender that is running, in a fresh process. */
export interface Running {
  readonly sender: Remote<SenderHost>;
  readonly endpoint: string;
  /** The event types that its subscriptions listen to. */
  readonly types: readonly string[];
}

/** What to start a sender with. It gets a new store unless it is given one. */
export interface Arrangement extends Pick<SenderSetup, 'role'> {
  readonly targets: readonly Target[];
  readonly store?: Store;
  /** Ends the sender without waiting for what it has in flight. */
  readonly abandon?: boolean;
}

/** The receiver and the stores, which all measurements share. */
export class Rig {
  readonly stores = new Stores();
  private readonly receiver = new Remote<Receiver>('./receiver-process.js');
  private readonly url = this.receiver.call('listen');

  constructor(
    /** Scales every count down, for a run that only shows that the benchmark works. */
    private readonly scale: number,
    private readonly senderFlags: string[],
  ) {}

  sized(count: number): number {
    return Math.ceil(count * this.scale);
  }

  /** Subscriptions that each listen to a type of their own, unless given one to share. */
  async targets(count: number, { type = '', path = '' } = {}): Promise<Target[]> {
    const url = await this.url;
    return Array.from({ length: count }, (_, index) => ({
      type: type || `order.kind${index}`,
      url: `${url}/${path}${index}`,
    }));
  }

  async withSender<Result>(
    contender: Contender,
    arrangement: Arrangement,
    work: (running: Running) => Promise<Result>,
  ): Promise<Result> {
    const [name, kind] = CONTENDERS[contender];
    const { targets, role, store = await this.stores.create(kind) } = arrangement;
    const sender = new Remote<SenderHost>('./sender-process.js', this.senderFlags);
    try {
      const endpoint = await sender.call('start', name, { store: store.location, targets, role });
      const result = await work({ sender, endpoint, types: [...new Set(targets.map(({ type }) => type))] });
      if (!arrangement.abandon) await sender.call('close');
      return result;
    } finally {
      await sender.stop();
      if (!arrangement.store) await store.drop();
    }
  }

  /** Runs `publish`, and waits until the receiver has verified `count` different deliveries. */
  async receive<Result>(
    count: number,
    publish: () => Promise<Result>,
    { timed = false } = {},
  ): Promise<Receipts & { result: Result }> {
    await this.receiver.call('expect', count, timed);
    const [result, receipts] = await Promise.all([publish(), this.receiver.call('collect')]);
    return { result, ...receipts };
  }

  async close(): Promise<void> {
    await Promise.all([this.receiver.stop(), this.stores.close()]);
  }
}
