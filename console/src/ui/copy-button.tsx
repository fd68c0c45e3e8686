import type { JSX } from 'preact';
import { ActionButton, type ButtonLook } from './button.js';

/** Copies a text to the clipboard. */
export function CopyButton({
  text,
  done = 'Copied.',
  ...look
}: ButtonLook & { text: string; done?: string }): JSX.Element {
  return <ActionButton icon="copy" {...look} action={() => copy(text)} done={done} />;
}

async function copy(text: string): Promise<void> {
  if (isSecureContext) return navigator.clipboard.writeText(text);
  // Over plain HTTP there is no `navigator.clipboard`.
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill);
  const copied = document.execCommand('copy');
  document.removeEventListener('copy', fill);
  if (!copied) throw new Error('The browser refused to copy. Select the text and copy it yourself.');
}
