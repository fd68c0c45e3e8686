import { elementsOf, membersOf } from '../json/json-text.js';
import { RawJson } from '../json/stringify-json.js';
import { InvalidInputError, unknownField } from '../provider/errors.js';
import { atIndex } from './check-event.js';
import type { EventInput } from './event-input.js';

const EVENT_FIELDS = ['type', 'data', 'sample', 'idempotencyKey', 'clientId', 'meta'];

/** An event from valid JSON text. `data` and `meta` are cut out as they are, and never parsed. */
export function readEventJson(text: string): EventInput {
  const event: Record<string, unknown> = {};
  for (const [name, value] of readFields(text, EVENT_FIELDS)) {
    const isPayload = name === 'data' || (name === 'meta' && value !== 'null');
    if (isPayload) event[name] = new RawJson(value, { checked: true });
    // No other field may be a container, and parsing a huge one only to refuse it would cost memory.
    else event[name] = /^[[{]/.test(value) ? {} : JSON.parse(value);
  }
  // `checkEvent` judges the fields' types.
  return event as unknown as EventInput;
}

/** The events of `{"events": […]}`. It stops one past `most`, which is enough to refuse the batch. */
export function readBatchJson(text: string, most: number): EventInput[] {
  const events = readFields(text, ['events']).get('events');
  if (!events?.startsWith('[')) throw InvalidInputError.of('events', 'must be an array of events');
  return elementsOf(events, most + 1).map((element, index) => {
    if (!element.startsWith('{')) throw InvalidInputError.of(`events[${index}]`, 'must be a JSON object');
    return atIndex(index, () => readEventJson(element));
  });
}

function readFields(text: string, known: readonly string[]): Map<string, string> {
  const fields = new Map<string, string>();
  for (const { key, value } of membersOf(text, known.length + 1)) {
    if (!known.includes(key)) throw new InvalidInputError([unknownField(key, known)]);
    if (fields.has(key)) throw InvalidInputError.of(key, 'must not be given twice');
    fields.set(key, value);
  }
  return fields;
}
