import type { JSX } from 'preact';
import { serverTime } from '../api/server-clock.js';
import { useStore } from '../state/store.js';
import { formatInstant, formatRelative } from '../text/format.js';

/** An instant relative to the server's clock, with the date and time on hover. */
export function Time({ at }: { at: string }): JSX.Element {
  return (
    <time dateTime={at} title={formatInstant(at)}>
      {formatRelative(Date.parse(at), useStore(serverTime))}
    </time>
  );
}

/** The server's date and time, ticking. */
export function Now(): JSX.Element {
  return <time>{formatInstant(useStore(serverTime))}</time>;
}
