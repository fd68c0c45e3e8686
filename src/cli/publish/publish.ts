import { chooseAccount } from '../connection/choose-account.js';
import { connect } from '../connection/connect.js';
import type { AccountFlags, ConnectionFlags } from '../flags.js';
import { readChunks, titleOf } from '../input/files.js';
import { requireDialect } from '../input/names.js';
import type { Invocation } from '../invocation.js';
import { CommandFailure, toCommandFailure } from '../shell/failure.js';
import { counted, nameOf } from '../shell/wording.js';
import { inBatches, publishBatch } from './batches.js';
import { readEvents } from './read-events.js';
import { readLines } from './read-lines.js';

/** The flags of `polyhook publish`. */
export interface PublishFlags extends ConnectionFlags, AccountFlags {
  readonly file: string;
  readonly encoding?: string;
  readonly label?: string;
}

/** Publishes a file's events in order, as it reads them, and stops at the first bad one. */
export async function publish(invocation: Invocation<PublishFlags>): Promise<void> {
  const { flags, shell, terminal } = invocation;
  const connection = await connect(invocation);
  const { client } = connection;
  const account = await chooseAccount(connection, flags);
  const lines = readLines(readChunks(flags.file, shell), titleOf(flags.file), flags.encoding);
  const events = readEvents(lines, requireDialect(connection.dialects, account.dialect), flags.label);

  // A repeat gets its first receipt again, and ids only grow: so a receipt is new if its id is the highest yet.
  let newest = (await client.events.list({ account: account.id, limit: 1 })).items[0]?.id ?? 0;
  const tally = { accountId: account.id, published: 0, skipped: 0, deliveries: 0 };
  const done = (): number => tally.published + tally.skipped;
  const progressEvery = shell.stderr.isTTY ? 100 : 2000;
  let shownAt = -Infinity;
  try {
    for await (const batch of inBatches(events)) {
      if (done() > 0 && performance.now() - shownAt >= progressEvery) {
        terminal.progress(`${counted(done(), 'event')} so far…`);
        shownAt = performance.now();
      }
      for await (const receipts of publishBatch(batch, (some) =>
        client.events.publishMany(account.id, some),
      )) {
        for (const { id, deliveries } of receipts) {
          tally[id > newest ? 'published' : 'skipped']++;
          if (id > newest) tally.deliveries += deliveries;
          newest = Math.max(newest, id);
        }
      }
    }
  } catch (error) {
    const { message, advice, exitCode } = toCommandFailure(error);
    const state = `It stopped after ${counted(done(), 'event')}. Running it again is safe: none is published twice.`;
    throw new CommandFailure(message, done() > 0 ? [...advice, state] : advice, exitCode);
  } finally {
    terminal.endProgress();
    // A pipe that is still open would keep the process from ending.
    if (flags.file === '-') shell.stdin.destroy();
  }

  if (done() === 0) terminal.remark(`There are no events in ${titleOf(flags.file)}.`);
  terminal.result(tally, () => {
    const made = counted(tally.deliveries, 'delivery', 'deliveries');
    terminal.line(`Published ${counted(tally.published, 'event')} to ${nameOf(account)}, making ${made}.`);
    if (tally.skipped > 0)
      terminal.line(
        `Skipped ${counted(tally.skipped, 'event')} published before; a new --label sends them again.`,
      );
  });
}
