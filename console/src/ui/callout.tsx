import type { ComponentChildren, JSX } from 'preact';
import type { Tone } from './badge.js';
import { Icon, type IconName } from './icon.js';

const ICONS: Record<Tone, IconName> = {
  good: 'done',
  warn: 'alert',
  bad: 'alert',
  info: 'clock',
  neutral: 'alert',
};

interface Props {
  readonly tone: Tone;
  readonly title: ComponentChildren;
  /** A screen reader says it at once. */
  readonly alert?: boolean;
  readonly action?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** Something that should be read first. */
export function Callout({ tone, title, alert, action, children }: Props): JSX.Element {
  return (
    <div class={`callout ${tone}`} role={alert ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div>
        <strong>{title}</strong>
        {children}
      </div>
      {action}
    </div>
  );
}
