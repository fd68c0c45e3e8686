import type { Settings } from '../../provider/index.js';

/** One thing that must hold of a provider. `run` throws or rejects if it does not. */
export interface ConformanceCheck {
  readonly name: string;
  run(): void | Promise<void>;
}

/** What the suite cannot learn from the provider itself. */
export interface ConformanceOptions {
  /** More settings to check under, beside the defaults and each listed choice. */
  readonly settings?: readonly Settings[];
  /** Makes a new secret each time, for a dialect that generates none and takes only a certain form. */
  readonly generateSecret?: () => string;
}

/** Checks, from their functions by name. */
export function named(checks: Readonly<Record<string, ConformanceCheck['run']>>): ConformanceCheck[] {
  return Object.entries(checks).map(([name, run]) => ({ name, run }));
}
