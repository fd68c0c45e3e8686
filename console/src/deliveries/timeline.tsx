import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Attempt, DeliveryDetail } from '../api/types.js';
import { count, formatInstant, formatMs } from '../text/format.js';
import { Card } from '../ui/layout.js';
import { Time } from '../ui/time.js';
import { OutcomeBadge } from './exchange.js';

/** A policy can have a hundred attempts, so only those nearest to now are shown at first. */
const NEAREST = 6;

interface Props {
  readonly delivery: DeliveryDetail;
  readonly picked: Attempt | undefined;
  readonly onPick: (number: number) => void;
}

/** The attempts that were made, any of which can be picked, and then those still to come. */
export function Timeline({ delivery, picked, onPick }: Props): JSX.Element {
  const { attempts, plannedAttempts, attemptCount, createdAt } = delivery;
  const [whole, setWhole] = useState(false);
  const made = whole ? attempts : attempts.slice(-NEAREST);
  const planned = whole ? plannedAttempts : plannedAttempts.slice(0, NEAREST);
  const folded = (hidden: number, noun: string): JSX.Element | false =>
    hidden > 0 && (
      <li class="folded">
        <button type="button" onClick={() => setWhole(true)}>
          Show {count(hidden, noun)}
        </button>
      </li>
    );

  return (
    <Card title="Timeline">
      <ol class="timeline">
        <li class="neutral">
          <div>
            <strong>Published</strong>
            <span class="when">{formatInstant(createdAt)}</span>
          </div>
        </li>
        {folded(attempts.length - made.length, 'earlier attempt')}
        {made.map((attempt) => (
          <li key={attempt.number} class={attempt.reason === null ? 'good' : 'bad'}>
            <button type="button" aria-pressed={attempt === picked} onClick={() => onPick(attempt.number)}>
              <strong>Attempt {attempt.number}</strong>
              <OutcomeBadge attempt={attempt} />
              <span class="when">
                {formatInstant(attempt.startedAt)} · {formatMs(attempt.durationMs)}
              </span>
            </button>
          </li>
        ))}
        {planned.map((at, index) => (
          <li key={`planned ${index}`} class="planned">
            <div>
              <span>Attempt {attemptCount + index + 1}</span>
              <Time at={at} />
            </div>
          </li>
        ))}
        {folded(plannedAttempts.length - planned.length, 'later attempt')}
      </ol>
      {plannedAttempts.length > 1 && <p class="muted small">Each is made only if the one before it fails.</p>}
    </Card>
  );
}
