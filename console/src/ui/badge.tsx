import type { ComponentChildren, JSX } from 'preact';
import type { Delivery, Subscription } from '../api/types.js';
import { capitalise } from '../text/format.js';

/** What a colour means. */
export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'neutral';

type Status = Delivery['status'] | Subscription['status'];

const TONES: Record<Status, Tone> = {
  pending: 'info',
  retrying: 'warn',
  delivered: 'good',
  failed: 'bad',
  cancelled: 'neutral',
  active: 'good',
  paused: 'info',
  suspended: 'warn',
  disabled: 'bad',
  removed: 'neutral',
};

/** A word or two on a coloured ground. */
export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`badge ${tone}`}>{children}</span>;
}

/** The status of a delivery or a subscription. */
export function StatusBadge({ status }: { status: Status }): JSX.Element {
  return <Badge tone={TONES[status]}>{capitalise(status)}</Badge>;
}
