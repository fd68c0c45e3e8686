import type { BenchEvent, Target } from '../workload.js';

/** What a sender is started with. */
export interface SenderSetup {
  /** A SQLite file, a PostgreSQL URL or a Redis port. */
  readonly store: string;
  readonly targets: readonly Target[];
  /** Polyhook's role. */
  readonly role?: 'api' | 'all';
}

/** One way to send webhooks. */
export interface Sender {
  /** Where it takes events over HTTP, if it does. */
  readonly endpoint?: string;
  /** Resolves once the events are durable. */
  publish(events: readonly BenchEvent[]): Promise<unknown>;
  close(): Promise<void>;
}

/** What each sender's module exports. */
export interface SenderModule {
  start(setup: SenderSetup): Sender | Promise<Sender>;
}

/** The operator's key of every Polyhook in the benchmark. */
export const ADMIN_KEY = 'the-benchmarks-admin-key-of-40-characters';
