import type { JSX } from 'preact';
import type { Overview } from '../api/types.js';
import { formatMs } from '../text/format.js';
import { BarChart } from './bar-chart.js';

const compact = new Intl.NumberFormat(undefined, { notation: 'compact', maximumSignificantDigits: 3 });

/** Attempts over time, by outcome. */
export function AttemptsChart({ overview }: { overview: Overview }): JSX.Element {
  return (
    <BarChart
      title="Attempts"
      overview={overview}
      stacked
      format={(value) => compact.format(value ?? 0)}
      series={[
        { name: 'Succeeded', tone: 'good', of: ({ succeeded }) => succeeded },
        { name: 'Rejected', tone: 'bad', of: ({ rejected }) => rejected },
        { name: 'No answer', tone: 'warn', of: ({ unanswered }) => unanswered },
      ]}
    />
  );
}

/** How long receivers took, over time. */
export function LatencyChart({ overview }: { overview: Overview }): JSX.Element {
  return (
    <BarChart
      title="Latency"
      overview={overview}
      format={formatMs}
      series={[
        { name: 'Median', tone: 'info', of: ({ p50Ms }) => p50Ms },
        { name: 'p95', tone: 'faint', of: ({ p95Ms }) => p95Ms },
      ]}
    />
  );
}
