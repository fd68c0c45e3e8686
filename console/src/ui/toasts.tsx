import type { JSX } from 'preact';
import { Store, useStore } from '../state/store.js';
import { Icon } from './icon.js';

interface Toast {
  readonly message: string;
  readonly tone: 'good' | 'bad';
}

const shown = new Store<readonly Toast[]>([]);

/** Shows a message for a few seconds; bad news for longer. */
export function toast(message: string, tone: Toast['tone'] = 'good'): void {
  const added = { message, tone };
  shown.set([...shown.value.slice(-2), added]);
  setTimeout(() => shown.set(shown.value.filter((other) => other !== added)), tone === 'bad' ? 10_000 : 4000);
}

/** Where messages appear, and from where a screen reader announces them. */
export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="status" aria-atomic="false">
      {useStore(shown).map((item) => (
        <p key={item} class={`toast ${item.tone}`}>
          <Icon name={item.tone === 'good' ? 'done' : 'alert'} />
          {item.message}
        </p>
      ))}
    </div>
  );
}
