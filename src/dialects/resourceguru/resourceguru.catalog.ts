import type { CatalogEntry } from '../../provider/index.js';

const ACTIONS = { create: 'was added', update: 'was edited', delete: 'was removed' } as const;
type Action = keyof typeof ACTIONS;

const times = { created_at: '2026-03-02T09:15:00.000Z', updated_at: '2026-03-04T14:02:37.412Z' };

function eventsOf<Type extends string>(
  type: Type,
  noun: string,
  fields: object,
): CatalogEntry<`${Type}.${Action}`>[] {
  return (Object.keys(ACTIONS) as Action[]).map((action) => ({
    type: `${type}.${action}`,
    description: `${noun} ${ACTIONS[action]}. Webhooks subscribe to it as "${type}s".`,
    sample: { ...fields, ...times },
  }));
}

/** Every event, named `<type>.<action>`. A sample is the `payload` before those two keys are added. */
export const resourceGuruCatalog = [
  ...eventsOf('account', 'An account', { id: 310, name: 'Example Studio', subdomain: 'example-studio' }),
  ...eventsOf('booking', 'A booking', {
    id: 88214,
    resource_id: 5207,
    project_id: 1963,
    client_id: 742,
    start_date: '2026-03-09',
    end_date: '2026-03-09',
    billable: true,
    details: 'Design review',
    durations: [{ date: '2026-03-09', duration: 240, start_time: 540, end_time: 780, waiting: false }],
  }),
  ...eventsOf('client', 'A client', {
    id: 742,
    archived: false,
    color: '#2F7D6B',
    name: 'Example Outfitters',
    notes: 'Invoiced monthly',
  }),
  ...eventsOf('downtime', 'A period of time off', {
    id: 4471,
    resource_ids: [5207],
    from: '2026-04-06',
    to: '2026-04-10',
    start_time: 0,
    end_time: 1440,
    details: 'Spring holiday',
    state: 'Approved',
  }),
  ...eventsOf('project', 'A project', {
    id: 1963,
    archived: false,
    color: '#C8553D',
    name: 'Storefront redesign',
    notes: '',
    project_code: 'EXO-12',
    client_id: 742,
  }),
  ...eventsOf('resource', 'A person, room or other resource', {
    id: 5207,
    archived: false,
    bookable: true,
    color: null,
    name: 'Studio B',
    notes: 'Seats eight',
    resource_type: { id: 96, name: 'Meeting Room' },
  }),
  ...eventsOf('resource_type', 'A kind of resource', { id: 96, name: 'Meeting Room', human: false }),
] as const;

/** The name of a Resource Guru event. */
export type ResourceGuruEventType = (typeof resourceGuruCatalog)[number]['type'];

/** The payload of a test call. It has a real event's shape, and an id that no real client has. */
export const testEvent: Pick<CatalogEntry<ResourceGuruEventType>, 'type' | 'sample'> = {
  type: 'client.update',
  sample: { id: 0, archived: false, color: null, name: 'Test payload', notes: '', ...times },
};

/** The two halves of an event's name, such as `resource_type.delete`. */
export function splitEventType(name: string): { type: string; action: string } {
  const [type = '', action = ''] = name.split('.');
  return { type, action };
}

/** The plural under which webhooks subscribe to an event. */
export function pluralOf(name: string): string {
  return `${splitEventType(name).type}s`;
}
