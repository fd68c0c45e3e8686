import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type FormValues, useSubmit } from '../state/use-submit.js';
import { capitalise } from '../text/format.js';
import { Button, type ButtonLook } from './button.js';
import { Callout } from './callout.js';
import { IssuesContext } from './fields.js';

/** What every dialog is given. */
export interface Closable {
  readonly onClose: () => void;
}

/** A modal dialog. The browser keeps the focus inside it, closes it on Escape, and gives the focus back. */
export function Dialog({
  title,
  onClose,
  children,
}: Closable & { title: string; children: ComponentChildren }): JSX.Element {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} aria-labelledby={titleId} onCancel={onClose}>
      <h2 id={titleId}>{title}</h2>
      {children}
    </dialog>
  );
}

interface FormProps extends Closable {
  readonly title: string;
  /** The text of the button that submits it. */
  readonly verb: string;
  readonly danger?: boolean;
  readonly onSubmit: (values: FormValues) => Promise<unknown>;
  readonly children: ComponentChildren;
}

/** A dialog with a form. It closes when the submission succeeds, and otherwise shows why it did not. */
export function FormDialog({ title, verb, danger, onSubmit, onClose, children }: FormProps): JSX.Element {
  const { submit, busy, error } = useSubmit(async (values) => {
    await onSubmit(values);
    onClose();
  });
  return (
    <Dialog title={title} onClose={onClose}>
      <form onSubmit={submit}>
        <div class="dialog-body stack">
          <IssuesContext value={error?.issues ?? []}>{children}</IssuesContext>
        </div>
        <div class="dialog-foot">
          {error && <Callout tone="bad" alert title={capitalise(error.message)} />}
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" look={danger ? 'danger' : 'primary'} busy={busy}>
            {verb}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

/** A button that opens a dialog. */
export function DialogButton({
  dialog,
  ...look
}: ButtonLook & { dialog: (close: () => void) => JSX.Element }): JSX.Element {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...look} onClick={() => setOpen(true)} />
      {open && dialog(() => setOpen(false))}
    </>
  );
}
