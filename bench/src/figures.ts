/** Every sample that was taken, by the name of its figure. */
export type Figures = Record<string, number[]>;

/** Takes one sample of some figures. */
export type Measurement = () => Promise<Record<string, number>>;

/** Measurements by name. Each is taken once a round, unless it says `once`. */
export type Plan = Record<string, Measurement | { readonly once: Measurement }>;

/** The value below which a share of the values lie. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * share) - 1)] ?? NaN;
}

/** The middle value. */
export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}
