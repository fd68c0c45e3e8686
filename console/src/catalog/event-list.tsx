import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CatalogEntry } from '../api/types.js';
import { linkTo, useRoute } from '../state/route.js';
import { count } from '../text/format.js';

interface Props {
  readonly events: readonly CatalogEntry[];
  readonly current: CatalogEntry | undefined;
}

/** A dialect's events, to search and to choose from. */
export function EventList({ events, current }: Props): JSX.Element {
  const { query } = useRoute();
  const [search, setSearch] = useState('');
  const found = events.filter(({ type, description }) =>
    `${type} ${description}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const list = useRef<HTMLDivElement>(null);
  // A link may name an event far down the list.
  useLayoutEffect(
    () => void list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [],
  );
  return (
    <nav class="card event-list" aria-label="Events">
      <input
        type="search"
        aria-label="Search the events"
        placeholder={`Search ${count(events.length, 'event')}`}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      <div ref={list}>
        {found.map((entry) => (
          <a
            key={entry.type}
            href={linkTo('/catalog', { ...query, type: entry.type })}
            aria-current={entry === current}
          >
            {entry.type}
          </a>
        ))}
        {found.length === 0 && <p class="muted">No event matches.</p>}
      </div>
    </nav>
  );
}
