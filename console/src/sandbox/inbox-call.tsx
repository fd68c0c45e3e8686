import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { InboxCall } from '../api/types.js';
import { linkTo } from '../state/route.js';
import { Badge, type Tone } from '../ui/badge.js';
import { Pairs, Payload } from '../ui/payload.js';
import { Time } from '../ui/time.js';

const SIGNATURES: Record<InboxCall['signature'], readonly [Tone, string]> = {
  valid: ['good', 'Signature valid'],
  invalid: ['bad', 'Signature invalid'],
  unsigned: ['neutral', 'Unsigned'],
  unknown: ['neutral', 'Unknown sender'],
};

/** One call to the inbox, which opens to show its headers and body. */
export function InboxCallRow({ call }: { call: InboxCall }): JSX.Element {
  const { path, time, answered, headers, body, subscriptionId } = call;
  const [tone, verdict] = SIGNATURES[call.signature];
  const [open, setOpen] = useState(false);
  return (
    <details class="call" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <code class="clip">POST {path}</code>
        <Badge tone={tone}>{verdict}</Badge>
        <Badge tone={answered === '200' ? 'good' : 'bad'}>Answered {answered}</Badge>
        <Time at={time} />
      </summary>
      {open && (
        <div class="stack">
          <Pairs pairs={headers} />
          <Payload title="Body" text={body} />
          {subscriptionId && (
            <a href={linkTo(`/subscriptions/${subscriptionId}`)}>Subscription {subscriptionId}</a>
          )}
        </div>
      )}
    </details>
  );
}
