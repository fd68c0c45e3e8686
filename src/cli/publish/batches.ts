import { ApiError } from '../../client/errors.js';
import type { EventInput, Receipt } from '../../client/index.js';
import { CommandFailure } from '../shell/failure.js';
import type { FileEvent } from './read-events.js';

const BATCH_EVENTS = 500;
const BATCH_SIZE = 1024 * 1024;

/** Groups events. If reading one fails, those before it are still given, and then the failure is thrown. */
export async function* inBatches(events: AsyncIterable<FileEvent>): AsyncGenerator<FileEvent[], void> {
  let batch: FileEvent[] = [];
  let size = 0;
  try {
    for await (const event of events) {
      size += event.size;
      if (batch.push(event) < BATCH_EVENTS && size < BATCH_SIZE) continue;
      yield batch;
      [batch, size] = [[], 0];
    }
  } catch (error) {
    if (batch.length > 0) yield batch;
    throw error;
  }
  if (batch.length > 0) yield batch;
}

/**
 * Publishes a batch up to its first bad event, and then fails with that event's line. The server takes
 * all of a batch or none, so one that it refuses is halved until the cause stands alone.
 */
export async function* publishBatch(
  batch: readonly FileEvent[],
  publishMany: (events: EventInput[]) => Promise<Receipt[]>,
): AsyncGenerator<Receipt[], void> {
  try {
    yield await publishMany(batch.map(({ event }) => event));
  } catch (error) {
    if (!(error instanceof ApiError && [400, 409, 413, 422].includes(error.status))) throw error;
    const [first, second] = batch;
    if (first && !second) {
      const cause = error.message.replace(/events\[0\](?:\.|: )/g, '').replace(/\.?$/, '.');
      throw new CommandFailure(`${first.place}: ${cause}`);
    }
    const half = Math.ceil(batch.length / 2);
    yield* publishBatch(batch.slice(0, half), publishMany);
    yield* publishBatch(batch.slice(half), publishMany);
  }
}
