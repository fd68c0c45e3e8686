import { randomBytes } from 'node:crypto';
import {
  type CatalogEntry,
  type ComposedRequest,
  composeRequest,
  type Edition,
  type Envelope,
  type EnvelopeInput,
  type EventDraft,
  joinMembers,
  listensTo,
  membersOf,
  type Secrets,
  type Settings,
  type SignatureScheme,
  stringifyJson,
  topicsOf,
  type WebhookProvider,
  withDefaults,
} from '../../provider/index.js';
import type { ConformanceOptions } from './check.js';

/** Members to add to a sample, each a key and a value's text. */
export type ExtraMembers = readonly (readonly [string, string])[];

/** Values that do not survive `JSON.parse` and `JSON.stringify`, or that trip careless splicing. */
export const FRAGILE_MEMBERS: ExtraMembers = [
  ['polyhook_float', '20.0'],
  ['polyhook_big', '9007199254740993'],
  ['polyhook_exponent', '1E+2'],
  ['polyhook_escapes', String.raw`"\u0000\u00e9\/\"},"`],
  ['polyhook_text', '"é 😀 $& $1 a+b=c&d 100%"'],
  ['polyhook_order', '{"2":0,"1":[-0.0,{}]}'],
];

/** An edition under one set of settings, driven as the engine drives it. */
export class Specimen {
  readonly settings: Settings;

  constructor(
    readonly provider: WebhookProvider,
    readonly edition: Edition,
    settings: Settings,
    private readonly options: ConformanceOptions,
  ) {
    this.settings = Object.freeze(withDefaults(provider.settings, settings));
  }

  get scheme(): SignatureScheme {
    return this.edition.signature(this.settings);
  }

  /** The catalog's entries that this edition delivers. */
  get entries(): CatalogEntry[] {
    const topics = topicsOf(this.provider, this.edition);
    return this.provider.catalog.filter(({ type }) => listensTo(this.provider, topics, type));
  }

  newSecret(): string {
    const { secret } = this.provider;
    const generated = secret.of === 'subscription' ? secret.generate?.() : undefined;
    return generated ?? this.options.generateSecret?.() ?? randomBytes(16).toString('hex');
  }

  /** The envelope of an entry's sample. Its input is frozen, so a provider that changes it throws. */
  envelope(entry: Pick<CatalogEntry, 'type' | 'sample'>, extra: ExtraMembers = []): Envelope {
    const input: EnvelopeInput = {
      event: Object.freeze({
        ...publish(this.provider, entry, extra),
        id: 7001,
        occurredAt: Date.UTC(2026, 2, 2),
      }),
      account: Object.freeze({
        id: 3,
        handle: this.provider.handle === 'integer' ? '4107' : 'example-studio',
        settings: this.settings,
      }),
      subscriptionId: 12,
      deliveryId: 9001,
    };
    return this.edition.envelope(Object.freeze(input));
  }

  request(envelope: Envelope, url: string, secrets: Secrets): ComposedRequest {
    const addressee = { url, secrets, attributes: {}, headers: {}, settings: this.settings };
    return composeRequest(this.edition, envelope, addressee, Date.now());
  }
}

/** A sample as the provider accepts it, in an account with one client. */
export function publish(
  provider: WebhookProvider,
  { type, sample }: Pick<CatalogEntry, 'type' | 'sample'>,
  extra: ExtraMembers = [],
): EventDraft {
  const data = joinMembers([...membersOf(stringifyJson(sample)), ...extra]);
  const draft = Object.freeze({ type, data, meta: null, clientId: null });
  return provider.accept?.(draft, { clientIds: [1] }) ?? draft;
}
