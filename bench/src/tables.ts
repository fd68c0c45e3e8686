import { type Figures, median } from './figures.js';

/** The contenders by their names in tables and the chart. */
export const TITLES = {
  sqlite: 'Polyhook on SQLite',
  postgres: 'Polyhook on PostgreSQL',
  graphile: 'Graphile Worker on PostgreSQL',
  bullmq: 'BullMQ on Redis',
  bare: 'Bare undici, nothing stored',
} as const;

/** A number to three or four digits. */
export function round(value: number): string {
  const digits = value >= 100 ? 0 : value >= 1 ? 1 : 2;
  return (value >= 1000 ? Math.round(value / 10) * 10 : value).toLocaleString('en-US', {
    maximumFractionDigits: digits,
    minimumFractionDigits: digits,
  });
}

/** The figures as Markdown: each a median, with its lowest and highest run. What was not measured is a dash. */
export function tabulate(figures: Figures): string {
  const show = (name: string, unit = ''): string => {
    const samples = figures[name];
    return samples ? summarise(samples, unit, round) : '–';
  };
  const ratio = (name: string, base: string): string => {
    const [rates, baseRates] = [figures[`${name}.rate`], figures[`${base}.rate`]];
    if (!rates || !baseRates) return '–';
    // The machine's speed drifts, so a rate is compared only with one from the same run.
    const ratios = rates.map((rate, run) => rate / (baseRates[run] ?? NaN));
    return summarise(ratios, '×', (value) => value.toFixed(2));
  };
  const against =
    (name: string, base: (database: string) => string) =>
    (database: string): string =>
      ratio(`${name}.${database}`, base(database));
  const own = (database: string): string => `throughput.${database}`;
  const figure =
    (name: string, part: string, unit: string) =>
    (database: string): string =>
      show(`${name}.${database}.${part}`, unit);
  const versus = (peer: string): ((database: string) => string) => against('throughput', () => own(peer));

  const rows: [string, string, (database: string) => string][] = [
    ['Throughput, against BullMQ', '≥ 2× on SQLite', versus('bullmq')],
    ['Throughput, against Graphile Worker', '≥ 1.3× on SQLite, ≥ 1× on PostgreSQL', versus('graphile')],
    ['Throughput, against the bare sender', '≥ 0.5× on SQLite', versus('bare')],
    ['Through the batch route', '≥ 0.8× of in-process', against('batch-route', own)],
    ['One event to 1,000 subscriptions', '≥ 0.8×', against('fan-out', own)],
    ['One subscription alone', '≥ 0.8×', against('one-subscription', own)],
    ['With a long history', '≥ 0.8×', against('history', own)],
    ['Slowest list, with a long history', '< 50 ms', figure('history', 'slowestList', ' ms')],
    [
      'One event a request, on an `api` node',
      `≥ 0.6× of an empty Nest route's ${show('accept.nest.rate', '/s')}`,
      against('accept', () => 'accept.nest'),
    ],
    [
      'One event a request, while also sending',
      '≥ 0.6× of the same',
      against('accept-and-send', () => 'accept.nest'),
    ],
    ['Beside 50 hanging subscriptions, p99', '< 1,000 ms', figure('fairness', 'p99', ' ms')],
    ['Beside 50 hanging subscriptions, worst', '< 1,000 ms', figure('fairness', 'worst', ' ms')],
    ['Peak memory, draining 50,000', '≤ 250 MB', figure('small-backlog', 'peakMegabytes', ' MB')],
    ['Peak memory, draining 500,000', '≤ 250 MB', figure('large-backlog', 'peakMegabytes', ' MB')],
    ['Idle, share of a core', '< 1%', figure('idle', 'corePercent', '%')],
    ['Start to ready', '< 2,000 ms', figure('start', 'readyMs', ' ms')],
  ];
  return [
    table(
      ['Sender', 'Deliveries a second', 'Latency p50, ms', 'Latency p99, ms'],
      Object.entries(TITLES).map(([name, title]) => [
        title,
        show(`throughput.${name}.rate`),
        show(`latency.${name}.p50`),
        show(`latency.${name}.p99`),
      ]),
    ),
    table(
      ['Measure', 'Target', 'SQLite', 'PostgreSQL'],
      rows.map(([measure, target, cell]) => [measure, target, cell('sqlite'), cell('postgres')]),
    ),
  ].join('\n\n');
}

function summarise(samples: number[], unit: string, format: (value: number) => string): string {
  const spread =
    samples.length > 1 ? ` (${format(Math.min(...samples))}–${format(Math.max(...samples))})` : '';
  return `${format(median(samples))}${unit}${spread}`;
}

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
