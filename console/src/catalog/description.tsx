import type { JSX } from 'preact';

/** A catalog's description of an event, in which backticks mark code. */
export function Description({ text }: { text: string }): JSX.Element {
  return (
    <p>{text.split('`').map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}</p>
  );
}
