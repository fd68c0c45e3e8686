import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.js';
import type { Figures, Plan } from './figures.js';
import { Rig } from './rig.js';
import { planFootprint } from './scenarios/footprint.js';
import { planHistory } from './scenarios/history.js';
import { planIngest } from './scenarios/ingest.js';
import { planLatency } from './scenarios/latency.js';
import { planThroughput } from './scenarios/throughput.js';
import { round, tabulate } from './tables.js';

const PAGE = new URL('../../docs/performance.md', import.meta.url);
const CHART = new URL('../../docs/images/throughput.svg', import.meta.url);

const { values: flags } = parseArgs({
  options: {
    /** A fiftieth of the work, once: it shows only that the benchmark runs. */
    quick: { type: 'boolean', default: false },
    /** A pattern for the names of the measurements to take. */
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '3' },
    /** A folder for a CPU profile of each sender. */
    profile: { type: 'string' },
    /** Rewrites the performance page's tables and chart. */
    'write-docs': { type: 'boolean', default: false },
  },
});

/** Takes every measurement once before any is taken again, so that a noisy minute falls on all alike. */
async function interleave(plan: Plan, rounds: number): Promise<Figures> {
  const figures: Figures = {};
  for (let turn = 1; turn <= rounds; turn++) {
    for (const [name, entry] of Object.entries(plan)) {
      if (!new RegExp(flags.only).test(name) || ('once' in entry && turn < rounds)) continue;
      const sample = Object.entries(await ('once' in entry ? entry.once() : entry()));
      for (const [part, value] of sample) (figures[`${name}.${part}`] ??= []).push(value);
      console.error(
        `${turn}/${rounds} ${name}: ${sample.map(([part, value]) => `${part} ${round(value)}`).join(', ')}`,
      );
    }
  }
  return figures;
}

if (flags['write-docs'] && (flags.quick || flags.only)) throw new Error('--write-docs needs a whole run.');

const rig = new Rig(
  flags.quick ? 0.02 : 1,
  flags.profile ? ['--cpu-prof', `--cpu-prof-dir=${flags.profile}`] : [],
);
try {
  const plans = await Promise.all(
    [planThroughput, planHistory, planIngest, planLatency, planFootprint].map(async (plan) => plan(rig)),
  );
  const figures = await interleave(
    Object.assign({}, ...plans) as Plan,
    flags.quick ? 1 : Number(flags.rounds),
  );

  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
  const report = `Measured on ${machine}.\n\n${tabulate(figures)}`;
  console.log(`\n${report}`);
  if (flags['write-docs']) {
    const between = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;
    writeFileSync(
      PAGE,
      readFileSync(PAGE, 'utf8').replace(between, () => `\n${report}\n\n`),
    );
    writeFileSync(CHART, drawChart(figures));
  }
} finally {
  await rig.close();
}
