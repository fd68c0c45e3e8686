import {
  type EventDraft,
  InvalidInputError,
  type Issue,
  joinMembers,
  membersOf,
} from '../../provider/index.js';
import { tiendanubeCatalog } from './tiendanube.catalog.js';

const ENVELOPE_KEYS = ['store_id', 'event'];
const PARAMETERS = new Map<string, readonly string[]>(
  tiendanubeCatalog.map(({ type, parameters }) => [type, parameters]),
);

/** Refuses an event that would not make the vendor's flat body, and gives `app/uninstalled` its app's id. */
export function acceptEvent(event: EventDraft, store: { readonly clientIds: readonly number[] }): EventDraft {
  const { type } = event;
  if (type.startsWith('app/') && event.clientId === null && store.clientIds.length > 1) {
    throw InvalidInputError.of(
      'clientId',
      `is required: ${type} is about one app, and this store has several`,
    );
  }
  const appId = event.clientId ?? store.clientIds[0];
  const data =
    type === 'app/uninstalled' && appId !== undefined ? withDefaultId(event.data, appId) : event.data;

  const issues = checkData(type, data);
  if (issues.length > 0) throw new InvalidInputError(issues);
  return { ...event, data };
}

function withDefaultId(data: string, id: number): string {
  const members = membersOf(data);
  return members.some(({ key }) => key === 'id') ? data : joinMembers([['id', String(id)], ...members]);
}

function checkData(type: string, data: string): Issue[] {
  const values = new Map(membersOf(data).map(({ key, value }) => [key, value]));
  const missing = (PARAMETERS.get(type) ?? []).filter((key) => (values.get(key) ?? 'null') === 'null');
  const reserved = ENVELOPE_KEYS.filter((key) => values.has(key));
  return [
    ...missing.map((key) => ({ field: `data.${key}`, message: `is required for ${type}` })),
    ...reserved.map((key) => ({ field: `data.${key}`, message: 'must be left out: Polyhook sets that key' })),
  ];
}
