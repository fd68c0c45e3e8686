import assert from 'node:assert/strict';
import { days, type Envelope, lowerCaseNames } from '../../provider/index.js';
import { type ConformanceCheck, named } from './check.js';
import { FRAGILE_MEMBERS, type Specimen } from './specimen.js';

/** Checks of how events become bodies. */
export function envelopeChecks(specimen: Specimen): ConformanceCheck[] {
  return named({
    'makes a body that fits its Content-Type'() {
      assert.ok(specimen.entries.length > 0, 'The edition delivers no event.');
      for (const entry of specimen.entries) {
        const envelope = specimen.envelope(entry);
        assert.ok(contentTypeOf(envelope), `The envelope of ${entry.type} has no Content-Type.`);
        if (contentTypeOf(envelope).includes('json')) {
          assert.doesNotThrow(() => JSON.parse(envelope.body), `The body of ${entry.type} is not JSON.`);
        }
      }
    },

    'makes the same envelope on every attempt'() {
      for (const entry of specimen.entries) {
        const retried = aDayLater(() => specimen.envelope(entry));
        assert.deepEqual(
          retried,
          specimen.envelope(entry),
          `The envelope of ${entry.type} depends on more than its input.`,
        );
      }
    },

    'keeps data token for token'() {
      for (const entry of specimen.entries) {
        const text = textOf(specimen.envelope(entry, FRAGILE_MEMBERS));
        let position = 0;
        for (const [key, value] of FRAGILE_MEMBERS) {
          const member = `"${key}":${value}`;
          position = text.indexOf(member, position);
          assert.ok(
            position >= 0,
            `The body of ${entry.type} lost, moved or rewrote ${member}. Splice data; do not parse it.`,
          );
        }
      }
    },
  });
}

function contentTypeOf({ headers }: Envelope): string {
  return lowerCaseNames(headers)['content-type'] ?? '';
}

function textOf(envelope: Envelope): string {
  const isForm = contentTypeOf(envelope).startsWith('application/x-www-form-urlencoded');
  return isForm ? [...new URLSearchParams(envelope.body).values()].join() : envelope.body;
}

/** Runs synchronous work with `Date` moved on, which shows up a provider that reads the clock. */
function aDayLater<Result>(work: () => Result): Result {
  const RealDate = Date;
  const now = (): number => RealDate.now() + days(1);
  globalThis.Date = new Proxy(RealDate, {
    construct: (target, args) => Reflect.construct(target, args.length > 0 ? args : [now()]) as Date,
    get: (target, key) => (key === 'now' ? now : (Reflect.get(target, key) as unknown)),
  });
  try {
    return work();
  } finally {
    globalThis.Date = RealDate;
  }
}
