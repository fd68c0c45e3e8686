import type { Issue } from '../provider/errors.js';

/** What is wrong with a line of text that is to be stored, if anything. An absent one is fine. */
export function checkLine(field: string, value: string | null | undefined, maxLength: number): Issue[] {
  if (value === undefined || value === null) return [];
  if (typeof value !== 'string') return [{ field, message: 'must be a string' }];
  if (value.trim() === '') return [{ field, message: 'must not be blank' }];
  if (value.length > maxLength) return [{ field, message: `must be at most ${maxLength} characters long` }];
  if (/\p{Cc}/u.test(value) || !value.isWellFormed()) {
    return [{ field, message: 'must not contain line breaks, control characters or broken Unicode' }];
  }
  return [];
}

/** The members that are not undefined, so that spreading a partial change overwrites nothing by accident. */
export function definedOnly<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Partial<Fields>;
}
