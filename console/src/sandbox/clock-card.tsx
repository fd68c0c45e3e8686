import type { JSX } from 'preact';
import type { ClockReading } from '../api/types.js';
import { useSession } from '../session/session.js';
import { LIVE, useResource } from '../state/use-resource.js';
import { ActionButton } from '../ui/button.js';
import { Card } from '../ui/layout.js';
import { Now, Time } from '../ui/time.js';

const LEAPS = [
  ['1 hour', 3600],
  ['1 day', 86_400],
] as const;

/** The sandbox's time, and the buttons that move it. */
export function ClockCard(): JSX.Element {
  const { api } = useSession();
  const nextRetryAt = useResource<ClockReading>('/clock', { every: LIVE }).data?.nextRetryAt;
  return (
    <Card title="Clock">
      <p class="figure">
        <Now />
      </p>
      <p class="muted">
        {nextRetryAt ? (
          <>
            The next retry is due <Time at={nextRetryAt} />.
          </>
        ) : (
          'No retry is waiting.'
        )}
      </p>
      <div class="row">
        <NextRetryButton disabled={!nextRetryAt} />
        {LEAPS.map(([length, seconds]) => (
          <ActionButton
            key={length}
            icon="plus"
            label={`Move on by ${length}`}
            action={() => api.send('POST', '/clock/advance', { seconds })}
          >
            {length}
          </ActionButton>
        ))}
      </div>
    </Card>
  );
}

/** Moves the clock to the next retry of any delivery, and makes it. */
export function NextRetryButton({ disabled }: { disabled?: boolean }): JSX.Element {
  const { api } = useSession();
  return (
    <ActionButton icon="forward" disabled={disabled} action={() => api.send('POST', '/clock/next-retry')}>
      Skip to next retry
    </ActionButton>
  );
}
