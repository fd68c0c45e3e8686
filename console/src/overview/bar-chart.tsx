import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Figures, Overview } from '../api/types.js';
import { formatSpan } from '../text/format.js';
import { Card } from '../ui/layout.js';

interface Series {
  readonly name: string;
  readonly tone: string;
  readonly of: (figures: Figures) => number | null;
}

interface Props {
  readonly title: string;
  readonly overview: Overview;
  /** From the bottom up. */
  readonly series: readonly Series[];
  /** Each series stands on the one before. Otherwise each reaches its own value, behind the one before. */
  readonly stacked?: boolean;
  readonly format: (value: number | null) => string;
}

const WHEN = new Intl.DateTimeFormat(undefined, { weekday: 'short', hour: 'numeric', minute: '2-digit' });
const STEP_OF_KEY: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** A bar for each period. The legend reads out the whole range, or the period that a pointer or arrow key picks. */
export function BarChart({ title, overview, series, stacked, format }: Props): JSX.Element {
  const { periods, total, stepSeconds } = overview;
  const [picked, setPicked] = useState<number>();
  const period = picked === undefined ? undefined : periods[picked];
  const bars = periods.map((figures) => {
    let reach = 0;
    return series.map(({ of }) => (reach = (stacked ? reach : 0) + (of(figures) ?? 0)));
  });
  const highest = Math.max(...bars.flat());
  const top = roundUp(highest);

  const pickByKey = ({ key }: KeyboardEvent): void => {
    const step = STEP_OF_KEY[key];
    if (step) setPicked(((picked ?? periods.length) + step + periods.length) % periods.length);
  };
  const caption = period ? WHEN.format(new Date(period.startedAt)) : `${formatSpan(stepSeconds)} a bar`;

  return (
    <Card title={title} aside={<span class="muted small">{caption}</span>}>
      <div class="chart">
        <div class="chart-scale" aria-hidden="true">
          {[top, top / 2, 0].map((value) => (
            <span key={value}>{highest > 0 && format(value)}</span>
          ))}
        </div>
        <div
          class="chart-plot"
          role="group"
          aria-label={`${title} over time. The arrow keys pick a period.`}
          tabIndex={0}
          onKeyDown={pickByKey}
          onBlur={() => setPicked(undefined)}
          onPointerLeave={() => setPicked(undefined)}
        >
          {bars.map((reaches, index) => (
            <div
              key={index}
              class={index === picked ? 'bar picked' : 'bar'}
              onPointerEnter={() => setPicked(index)}
            >
              {series
                .map(({ name, tone }, layer) => (
                  <span
                    key={name}
                    class={tone}
                    style={{ height: `${(100 * (reaches[layer] ?? 0)) / top}%` }}
                  />
                ))
                .reverse()}
            </div>
          ))}
          {highest === 0 && <p class="muted">No attempts in this range</p>}
        </div>
        <div class="chart-times" aria-hidden="true">
          {[total, periods[periods.length / 2] ?? total].map(({ startedAt }) => (
            <span key={startedAt}>{WHEN.format(new Date(startedAt))}</span>
          ))}
          <span>Now</span>
        </div>
      </div>
      <ul class="legend" aria-live={period ? 'polite' : 'off'}>
        {series.map(({ name, tone, of }) => (
          <li key={name} class={tone}>
            {name} <strong>{format(of(period ?? total))}</strong>
          </li>
        ))}
      </ul>
    </Card>
  );
}

/** The least round number that is no lower than a value, and whose half is whole. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return ([2, 4, 6, 8].find((multiple) => multiple * power >= value) ?? 10) * power;
}
