// Routes live in the URL's fragment, so the server has one page to serve under whatever prefix it is given.
import { type Query, withQuery } from '../api/request.js';
import { Store, useStore } from './store.js';

/** Where the console is: `#/deliveries?status=failed`. */
export interface Route {
  readonly path: string;
  readonly query: Readonly<Record<string, string | undefined>>;
}

const current = new Store(readRoute());
addEventListener('hashchange', () => current.set(readRoute()));

/** The current route. */
export function useRoute(): Route {
  return useStore(current);
}

/** The `href` of a route. */
export function linkTo(path: string, query: Query = {}): string {
  return `#${withQuery(path, query)}`;
}

/** Goes to a route. */
export function goTo(path: string, query?: Query): void {
  location.hash = linkTo(path, query);
}

/** Changes some of the current page's filters, and goes back to the first page of its list. */
export function refine(changes: Query): void {
  goTo(current.value.path, { ...current.value.query, cursor: undefined, ...changes });
}

function readRoute(): Route {
  const [, path = '/', query = ''] = /^#(\/[^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { path, query: Object.fromEntries(new URLSearchParams(query)) };
}
