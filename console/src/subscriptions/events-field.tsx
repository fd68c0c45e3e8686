import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { TextField } from '../ui/fields.js';

interface Props {
  readonly topics: readonly string[];
  /** Any name will do, so they are typed rather than ticked. */
  readonly open: boolean;
  readonly initial: readonly string[] | undefined;
}

/** The events that a subscription listens to. */
export function EventsField({ topics, open, initial }: Props): JSX.Element {
  const [chosen, setChosen] = useState(initial ?? []);
  if (open) {
    return (
      <TextField
        name="events"
        label="Events"
        required
        defaultValue={initial?.join(', ') ?? '*'}
        hint="Names such as invoice.paid or invoice.*, with commas between them. * is every event."
      />
    );
  }
  // Those that it has come first and in their own order, so that a form left alone changes nothing.
  const offered = [...new Set([...(initial ?? []), ...topics])];
  const toggle = (topic: string): void =>
    setChosen(chosen.includes(topic) ? chosen.filter((other) => other !== topic) : [...chosen, topic]);
  return (
    <fieldset class="field">
      <legend>
        Events <span class="muted">· {chosen.length} chosen</span>
      </legend>
      <div class="ticks">
        {offered.map((topic) => (
          <label key={topic}>
            <input
              type="checkbox"
              name="events"
              value={topic}
              checked={chosen.includes(topic)}
              onChange={() => toggle(topic)}
            />
            <code>{topic}</code>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
