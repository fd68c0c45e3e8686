import assert from 'node:assert/strict';
import { listensTo, stringifyJson, topicsOf, type WebhookProvider } from '../../provider/index.js';
import { ProviderRegistry } from '../../provider/provider.registry.js';
import { type ConformanceCheck, named } from './check.js';
import { publish } from './specimen.js';

/** Checks of what a provider declares: its names, catalog, topics, settings and secrets. */
export function declarationChecks(provider: WebhookProvider): ConformanceCheck[] {
  const { catalog, editions } = provider;

  return named({
    'has a usable name, a title and distinct editions'() {
      assert.doesNotThrow(() => new ProviderRegistry([provider]));
      assert.ok(provider.title.trim(), 'The title is empty.');
      assertDistinct(
        'edition',
        editions.map(({ name }) => name),
      );
    },

    'lists each event type once, with a description and a sample'() {
      assertDistinct(
        'event type',
        catalog.map(({ type }) => type),
      );
      for (const { type, description, sample } of catalog) {
        assert.match(type, /^[^\s*]+$/, `The event type "${type}" is empty, or holds white space or a "*".`);
        assert.ok(description.trim(), `${type} has no description.`);
        assert.ok(stringifyJson(sample).startsWith('{'), `The sample of ${type} is not a JSON object.`);
      }
    },

    'accepts its own samples and test event'() {
      for (const entry of [...catalog, ...(provider.testEvent ? [provider.testEvent] : [])]) {
        const { type, data } = publish(provider, entry);
        assert.equal(type, entry.type, `accept() turned ${entry.type} into ${type}.`);
        assert.ok(
          stringifyJson(JSON.parse(data)).startsWith('{'),
          `accept() left ${type} without an object.`,
        );
      }
    },

    'has a topic for every event, and an event for every topic'() {
      const topics = editions.flatMap((edition) => topicsOf(provider, edition));
      for (const { type } of catalog)
        assert.ok(listensTo(provider, topics, type), `No edition has a topic for ${type}.`);
      if (provider.openCatalog) return;
      for (const topic of topics) {
        assert.ok(
          catalog.some(({ type }) => listensTo(provider, [topic], type)),
          `No event has the topic ${topic}.`,
        );
      }
      for (const topic of provider.operatorTopics ?? []) {
        assert.ok(topics.includes(topic), `The operator topic ${topic} is in no edition.`);
      }
    },

    'describes each setting, and accepts its default and its choices'() {
      for (const [name, setting] of Object.entries(provider.settings ?? {})) {
        assert.ok(setting.description.trim() && setting.expected.trim(), `${name} is not described.`);
        for (const value of [setting.default, ...(setting.choices ?? [])]) {
          assert.ok(setting.accepts(value), `${name} refuses its own value ${stringifyJson(value)}.`);
        }
        assert.ok(
          setting.choices?.includes(setting.default) ?? true,
          `The default of ${name} is not a choice.`,
        );
        const anything = [null, -1, true, '\n', [[]], { '': {} }];
        assert.ok(!anything.every((value) => setting.accepts(value)), `${name} accepts any value at all.`);
      }
    },

    'generates secrets, if it does, that are long and never the same'() {
      const { secret } = provider;
      if (secret.of !== 'subscription' || !secret.generate) return;
      const secrets = Array.from({ length: 20 }, () => secret.generate?.() ?? '');
      assert.equal(new Set(secrets).size, secrets.length, 'generate() gave the same secret twice.');
      for (const each of secrets)
        assert.match(each, /^[!-~]{16,}$/, 'A secret must be 16 or more visible ASCII characters.');
    },
  });
}

/** Names are looked up in any letter case, so two that differ only in case collide. */
function assertDistinct(noun: string, names: readonly string[]): void {
  assert.ok(names.length > 0, `There is no ${noun}.`);
  const lowered = names.map((name) => name.toLowerCase());
  const repeated = names.filter((name, index) => lowered.indexOf(name.toLowerCase()) !== index);
  assert.ok(repeated.length === 0, `The ${noun} ${repeated.join(', ')} is listed twice.`);
}
