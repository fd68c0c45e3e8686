const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
] as const;

const INSTANT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** A date and time in the reader's own zone and habits. */
export function formatInstant(instant: string | number): string {
  return INSTANT.format(new Date(instant));
}

/** A length of time in its largest unit, with the next one while that still matters: "2 h 30 min", "14 h". */
export function formatSpan(seconds: number): string {
  const whole = Math.round(seconds);
  const index = UNITS.findIndex(([, size]) => whole >= size);
  const [unit, size] = UNITS[index] ?? ['s', 1];
  const [lesserUnit, lesserSize] = UNITS[index + 1] ?? ['s', 1];
  const count = Math.floor(whole / size);
  const rest = count < 10 && unit !== 'min' ? Math.floor((whole % size) / lesserSize) : 0;
  return rest > 0 ? `${count} ${unit} ${rest} ${lesserUnit}` : `${count} ${unit}`;
}

/** An instant as seen from another: "5 min ago", "in 2 h". */
export function formatRelative(instant: number, now: number): string {
  const seconds = (instant - now) / 1000;
  if (Math.abs(seconds) < 2) return 'just now';
  return seconds < 0 ? `${formatSpan(-seconds)} ago` : `in ${formatSpan(seconds)}`;
}

/** How long a request took. */
export function formatMs(milliseconds: number | null): string {
  if (milliseconds === null) return '–';
  return milliseconds < 1000 ? `${milliseconds} ms` : `${Number((milliseconds / 1000).toFixed(1))} s`;
}

/** A share as a percentage, rounded down, so that 100% means every one. */
export function formatShare(part: number, whole: number): string {
  return whole === 0 ? '–' : `${Math.floor((1000 * part) / whole) / 10}%`;
}

/** A number with its noun: "1 attempt", "1,200 attempts". */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString()} ${amount === 1 ? one : many}`;
}

/** The text with a capital first letter. */
export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
