import type { Dialect } from '../../client/index.js';
import { quote } from '../../provider/errors.js';
import { isDottedName } from '../../provider/topics.js';
import type { CatalogEntry, WebhookProvider } from '../../provider/webhook-provider.js';
import { CommandFailure } from '../shell/failure.js';

/** A dialect's events, whether a server or a built-in provider tells them. */
export type Catalog = Pick<Dialect, 'name' | 'title' | 'openCatalog'> & {
  readonly events: readonly CatalogEntry[];
};

/** A provider's events. */
export function catalogOf({ name, title, openCatalog = false, catalog }: WebhookProvider): Catalog {
  return {
    name,
    title,
    openCatalog,
    events: catalog.map(({ type, description, sample }) => ({ type, description, sample })),
  };
}

/** The item whose name is the typed one, in any letter case. */
export function findByName<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  typed: string,
): Item | undefined {
  return items.find((item) => nameOf(item).toLowerCase() === typed.trim().toLowerCase());
}

/** The named dialect, or a failure that suggests the nearest. */
export function requireDialect<Known extends { readonly name: string }>(
  dialects: readonly Known[],
  typed: string,
): Known {
  const dialect = findByName(dialects, ({ name }) => name, typed);
  if (dialect) return dialect;
  const names = dialects.map(({ name }) => name);
  throw new CommandFailure(`There is no dialect ${quote(typed)}.${suggestion(typed, names)}`, [
    `The dialects are ${names.join(', ')}.`,
  ]);
}

/** The catalog's entry for an event, or a failure that suggests the nearest. */
export function requireEvent({ name, title, openCatalog, events }: Catalog, typed: string): CatalogEntry {
  const entry = findByName(events, ({ type }) => type, typed);
  if (entry) return entry;
  const nearest = suggestion(
    typed,
    events.map(({ type }) => type),
  );
  const listing = `\`polyhook events ${name}\` lists them.`;
  throw openCatalog && isDottedName(typed)
    ? new CommandFailure(`${title} has no sample of ${quote(typed)}.${nearest}`, [
        `Only some events have one: ${listing} To trigger another, give --set or --file.`,
      ])
    : new CommandFailure(`${title} has no event ${quote(typed)}.${nearest}`, [listing]);
}

/** " Did you mean …?" with the names nearest to a mistyped one, or nothing if none is near. */
export function suggestion(typed: string, names: readonly string[]): string {
  // Each vendor joins words its own way, so the joints do not count.
  const bare = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  const wanted = bare(typed.slice(0, 255));
  const distances = names.map((name) => distance(wanted, bare(name)));
  const least = Math.min(...distances);
  const nearest =
    least <= Math.max(2, wanted.length / 3)
      ? names.filter((_name, index) => distances[index] === least)
      : names.filter((name) => wanted.length > 2 && bare(name).includes(wanted));
  return nearest.length === 0 ? '' : ` Did you mean ${nearest.slice(0, 3).join(' or ')}?`;
}

/** Levenshtein's. */
function distance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_cell, index) => index);
  for (let row = 0; row < from.length; row++) {
    const cells = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = (above[column] ?? 0) + Number(from[row] !== to[column]);
      cells.push(Math.min(replaced, (above[column + 1] ?? 0) + 1, (cells[column] ?? 0) + 1));
    }
    above = cells;
  }
  return above[to.length] ?? 0;
}
