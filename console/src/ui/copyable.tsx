import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './button.js';
import { CopyButton } from './copy-button.js';

/** A value to copy. A `hidden` one stays off the screen until it is asked for. */
export function Copyable({
  name,
  value,
  hidden,
}: {
  name: string;
  value: string;
  hidden?: boolean;
}): JSX.Element {
  const [revealed, setRevealed] = useState(false);
  return (
    <span class="copyable">
      <code>{hidden && !revealed ? '•'.repeat(16) : value}</code>
      {hidden && (
        <Button look="quiet" onClick={() => setRevealed(!revealed)}>
          {revealed ? 'Hide' : 'Show'}
        </Button>
      )}
      <CopyButton look="quiet" label={`Copy ${name}`} text={value} />
    </span>
  );
}
