import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { toApiError } from '../api/request.js';
import { Icon, type IconName } from './icon.js';
import { toast } from './toasts.js';

/** How a button looks and reads. */
export interface ButtonLook {
  readonly look?: 'primary' | 'danger' | 'quiet';
  readonly icon?: IconName;
  /** For a button whose icon or text does not say enough by itself. */
  readonly label?: string;
  readonly disabled?: boolean;
  readonly children?: ComponentChildren;
}

interface Props extends ButtonLook {
  readonly type?: 'submit';
  readonly busy?: boolean;
  readonly onClick?: () => void;
}

/** A button. A busy one ignores clicks but is not disabled, so that it keeps the keyboard's focus. */
export function Button({ look, icon, label, type, busy, disabled, onClick, children }: Props): JSX.Element {
  return (
    <button
      type={type ?? 'button'}
      class={`button ${look ?? ''}`}
      title={label}
      aria-label={label}
      aria-busy={busy}
      disabled={disabled}
      onClick={busy ? undefined : onClick}
    >
      {busy ? <span class="spinner" /> : icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** A button that does something at once, and reports it: with `done` if that is given, or with the error. */
export function ActionButton({
  action,
  done,
  ...look
}: ButtonLook & { readonly action: () => Promise<unknown>; readonly done?: string }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const run = (): void => {
    setBusy(true);
    action()
      .then(() => done && toast(done))
      .catch((error: unknown) => toast(toApiError(error).message, 'bad'))
      .finally(() => setBusy(false));
  };
  return <Button {...look} busy={busy} onClick={run} />;
}
