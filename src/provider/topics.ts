import type { Edition, WebhookProvider } from './webhook-provider.js';

const DOTTED_NAME = /^[\w-]+(?:\.[\w-]+)*$/;
const MAX_NAME_LENGTH = 255;

/** True for a name that an open catalog takes as an event type. */
export function isDottedName(name: string): boolean {
  return name.length <= MAX_NAME_LENGTH && DOTTED_NAME.test(name);
}

/** The topic under which subscriptions list an event type. */
export function topicOf(provider: WebhookProvider, type: string): string {
  return provider.topicOf?.(type) ?? type;
}

/** Every topic that an edition names. An open catalog takes others too. */
export function topicsOf(provider: WebhookProvider, edition: Edition): readonly string[] {
  return edition.topics ?? [...new Set(provider.catalog.map(({ type }) => topicOf(provider, type)))];
}

/** The catalog's spelling of an event type given in any letter case, or undefined if there is no such type. */
export function findEventType(provider: WebhookProvider, name: string): string | undefined {
  const wanted = name.toLowerCase();
  const listed = provider.catalog.find(({ type }) => type.toLowerCase() === wanted)?.type;
  return listed ?? (provider.openCatalog && isDottedName(name) ? name : undefined);
}

/** The edition's spelling of a topic given in any letter case, or undefined if there is no such topic. */
export function findTopic(provider: WebhookProvider, edition: Edition, name: string): string | undefined {
  if (provider.openCatalog) return name === '*' || isDottedName(name.replace(/\.\*$/, '')) ? name : undefined;
  const wanted = name.toLowerCase();
  return topicsOf(provider, edition).find((topic) => topic.toLowerCase() === wanted);
}

/** Whether a subscription that lists `topics` receives events of a type. Letter case never matters. */
export function listensTo(provider: WebhookProvider, topics: readonly string[], type: string): boolean {
  const topic = topicOf(provider, type).toLowerCase();
  return topics.some((listed) => {
    const pattern = listed.toLowerCase();
    return pattern.endsWith('*') ? topic.startsWith(pattern.slice(0, -1)) : pattern === topic;
  });
}
