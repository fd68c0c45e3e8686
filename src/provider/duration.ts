/** Seconds, in milliseconds: the unit of every duration and instant in Polyhook. */
export const seconds = (count: number): number => count * 1000;

/** Minutes, in milliseconds. */
export const minutes = (count: number): number => seconds(count * 60);

/** Hours, in milliseconds. */
export const hours = (count: number): number => minutes(count * 60);

/** Days, in milliseconds. */
export const days = (count: number): number => hours(count * 24);
