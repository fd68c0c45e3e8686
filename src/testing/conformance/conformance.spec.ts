import { altovizProvider } from '../../dialects/altoviz/altoviz.provider.js';
import { builtInProviders } from '../../dialects/providers.js';
import {
  choiceSetting,
  type Edition,
  type EnvelopeInput,
  hmacSignature,
  InvalidInputError,
  isSuccessful,
  type SignatureScheme,
  type WebhookProvider,
} from '../../provider/index.js';
import { conformanceChecks, describeConformance } from '../index.js';

for (const provider of builtInProviders) {
  const settings = provider === altovizProvider ? [{ secretHeader: 'X-Secret-Key' }] : [];
  describeConformance(provider, { describe, it }, { settings });
}

const headers = { 'Content-Type': 'application/json' };
const scheme = hmacSignature({ header: 'X-Signature', algorithm: 'sha256', encoding: 'hex' });
const entry = { type: 'ping', description: 'A ping.', sample: { id: 1 } };
const edition: Edition = {
  name: 'v1',
  policy: { succeeds: isSuccessful, retryDelays: [1000], whenExhausted: 'drop-delivery' },
  envelope: ({ event }) => ({ body: event.data, headers }),
  signature: () => scheme,
};
const sound: WebhookProvider = {
  name: 'sound',
  title: 'Sound',
  catalog: [entry],
  editions: [edition],
  secret: { of: 'subscription' },
};

const withEdition = (change: Partial<Edition>): Partial<WebhookProvider> => ({
  editions: [{ ...edition, ...change }],
});
const withScheme = (change: Partial<SignatureScheme>) =>
  withEdition({ signature: () => ({ ...scheme, ...change }) });
const withPolicy = (change: object) => withEdition({ policy: { ...edition.policy, ...change } });
const withBody = (body: (input: EnvelopeInput) => string) =>
  withEdition({ envelope: (input) => ({ body: body(input), headers }) });

async function failuresOf(provider: WebhookProvider) {
  const failures = [];
  for (const check of conformanceChecks(provider)) {
    try {
      await check.run();
    } catch {
      failures.push(check.name);
    }
  }
  return failures;
}

describe('the conformance suite', () => {
  it('passes the provider that the broken ones are made from', async () => {
    expect(await failuresOf(sound)).toEqual([]);
  });

  it.each<[string, Partial<WebhookProvider>, string]>([
    ['has a name that is no path', { name: 'My Dialect' }, 'usable name'],
    ['lists a type twice', { catalog: [entry, { ...entry, type: 'PING' }] }, 'each event type once'],
    ['has a sample that is no object', { catalog: [{ ...entry, sample: [] }] }, 'each event type once'],
    [
      'refuses its own sample',
      {
        accept() {
          throw InvalidInputError.of('data', 'is wrong');
        },
      },
      'its own samples',
    ],
    ['has a topic without an event', withEdition({ topics: ['ping', 'pong'] }), 'an event for every topic'],
    [
      'refuses its own default',
      { settings: { mode: { ...choiceSetting('A mode.', ['a']), default: 'b' } } },
      'its default',
    ],
    [
      'always generates one secret',
      { secret: { of: 'subscription', generate: () => 'x'.repeat(32) } },
      'never the same',
    ],
    ['takes any status', withPolicy({ succeeds: () => true }), 'success from failure'],
    ['has a negative delay', withPolicy({ retryDelays: [-1] }), 'schedule'],
    ['drops history before the last retry', { historyLimit: 500 }, 'schedule'],
    ['writes broken JSON', withBody(({ event }) => `{"data":${event.data}`), 'fits its Content-Type'],
    ['parses data', withBody(({ event }) => JSON.stringify(JSON.parse(event.data))), 'token for token'],
    [
      'splices with replace()',
      withBody(({ event }) => '{"data":X}'.replace('X', event.data)),
      'token for token',
    ],
    [
      'reads the clock',
      withBody(({ event }) => `["${new Date().toDateString()}",${event.data}]`),
      'same envelope',
    ],
    [
      'is wrong under one choice only',
      {
        settings: { mode: choiceSetting('A mode.', ['a', 'b']) },
        ...withBody(({ event, account }) => (account.settings.mode === 'b' ? '{}' : event.data)),
      },
      '{"mode":"b"}: keeps data',
    ],
    [
      'sends a header that HTTP refuses',
      withEdition({ secretHeaders: () => ({ 'X-Key': 'a\nb' }) }),
      'over HTTP',
    ],
    ['verifies nothing', withScheme({ verify: () => false }), 'over HTTP'],
    ['verifies anything', withScheme({ verify: () => true }), 'another secret'],
    [
      'does not sign the body',
      withScheme({
        sign: (request, secrets) => scheme.sign({ ...request, body: '' }, secrets),
        verify: (request, secret) => scheme.verify({ ...request, body: '' }, secret),
      }),
      'tampered',
    ],
    [
      'throws on a mangled body',
      withScheme({
        verify: (request, secret) => JSON.parse(request.body) !== null && scheme.verify(request, secret),
      }),
      'without throwing',
    ],
    [
      'logs the secret',
      withScheme({ sign: (request, secrets) => ({ ...scheme.sign(request, secrets), 'X-Key': secrets[0] }) }),
      'out of what is logged',
    ],
    ['refuses every URL', withEdition({ checkUrl: () => 'is wrong' }), 'plain subscription'],
  ])('fails a provider that %s', async (_, fault, check) => {
    expect(await failuresOf({ ...sound, ...fault })).toContainEqual(expect.stringContaining(check));
  });
});
