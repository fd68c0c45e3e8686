import type { ComponentChildren, JSX } from 'preact';
import type { Overview } from '../api/types.js';
import { linkTo } from '../state/route.js';
import { formatMs, formatShare } from '../text/format.js';
import { Time } from '../ui/time.js';

/** The four figures to read first. */
export function Headlines({ overview, account }: { overview: Overview; account?: string }): JSX.Element {
  const { total, backlog } = overview;
  const failed = total.rejected + total.unanswered;
  const attempts = total.succeeded + failed;
  const waiting = (status: 'pending' | 'retrying'): JSX.Element => (
    <a href={linkTo('/deliveries', { status, account })}>
      {backlog[status].toLocaleString()} {status}
    </a>
  );
  return (
    <dl class="headlines">
      <Headline name="Attempts" value={attempts.toLocaleString()}>
        {failed.toLocaleString()} failed
      </Headline>
      <Headline name="Succeeded" value={formatShare(total.succeeded, attempts)}>
        {total.succeeded.toLocaleString()} delivered
      </Headline>
      <Headline name="Median latency" value={formatMs(total.p50Ms)}>
        <span>p95 {formatMs(total.p95Ms)}</span> · <span>p99 {formatMs(total.p99Ms)}</span>
      </Headline>
      <Headline name="Backlog" value={(backlog.pending + backlog.retrying).toLocaleString()}>
        {waiting('pending')} · {waiting('retrying')}
        {backlog.oldestDueAt && (
          <p>
            Oldest fell due <Time at={backlog.oldestDueAt} />
          </p>
        )}
      </Headline>
    </dl>
  );
}

function Headline({
  name,
  value,
  children,
}: {
  name: string;
  value: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="card">
      <dt>{name}</dt>
      <dd class="figure">{value}</dd>
      <dd class="muted small">{children}</dd>
    </div>
  );
}
