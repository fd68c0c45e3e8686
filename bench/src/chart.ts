import { type Figures, median } from './figures.js';
import { round, TITLES } from './tables.js';

const [WIDTH, LEFT, BARS, TOP, ROW] = [800, 264, 450, 56, 36];

/** Throughput as an SVG bar chart: the median of each sender, with a line from its lowest run to its highest. */
export function drawChart(figures: Figures): string {
  const rows = Object.entries(TITLES).map(([name, title]) => ({
    title,
    samples: figures[`throughput.${name}.rate`] ?? [],
  }));
  const most = Math.max(...rows.flatMap(({ samples }) => samples));
  const x = (rate: number): number => Math.round(LEFT + (rate / most) * BARS);
  const height = TOP + rows.length * ROW + 12;

  const bars = rows.map(({ title, samples }, index) => {
    const y = TOP + index * ROW + ROW / 2;
    const [rate, lowest, highest] = [median(samples), Math.min(...samples), Math.max(...samples)];
    const colour = title.startsWith('Polyhook') ? '#4f46e5' : '#a8adbb';
    return `
  <text x="${LEFT - 12}" y="${y + 5}" text-anchor="end">${title}</text>
  <rect x="${LEFT}" y="${y - 11}" width="${x(rate) - LEFT}" height="22" rx="3" fill="${colour}"/>
  <path d="M${x(lowest)} ${y - 4}v8m0 -4H${x(highest)}m0 -4v8" stroke="#111827" fill="none"/>
  <text x="${x(highest) + 8}" y="${y + 5}">${round(rate)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" font-family="system-ui, sans-serif" font-size="14" fill="#111827">
  <rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>
  <text x="20" y="32" font-size="16" font-weight="600">Signed 1 KB deliveries a second: median and range of the runs</text>${bars.join('')}
</svg>
`;
}
