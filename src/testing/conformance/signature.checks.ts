import assert from 'node:assert/strict';
import { type ComposedRequest, lowerCaseNames, type ReceivedRequest, topicOf } from '../../provider/index.js';
import { type ConformanceCheck, named } from './check.js';
import { overLoopback } from './loopback.js';
import { FRAGILE_MEMBERS, type Specimen } from './specimen.js';

/** Only ever signed; nothing is sent to it. */
const URL_AS_TYPED = 'https://receiver.example.com/Hooks/?team=a%20b';

/** Checks of signing, verifying, and what becomes of the secret. */
export function signatureChecks(specimen: Specimen): ConformanceCheck[] {
  const signedSamples = (secret: string): ComposedRequest[] =>
    specimen.entries.map((entry) => specimen.request(specimen.envelope(entry), URL_AS_TYPED, [secret]));

  return named({
    async 'verifies what it signed, after a trip over HTTP'() {
      const secret = specimen.newSecret();
      await overLoopback(async (url, send) => {
        for (const entry of specimen.entries) {
          const sent = specimen.request(specimen.envelope(entry, FRAGILE_MEMBERS), url, [secret]);
          const received = await send(sent);
          assert.equal(received.body, sent.body, `The body of ${entry.type} changed on its way.`);
          assert.ok(
            received.headers[specimen.scheme.header.toLowerCase()],
            `${specimen.scheme.header} was not sent.`,
          );
          assert.ok(
            specimen.scheme.verify(received, secret),
            `The signature of ${entry.type} does not verify.`,
          );
        }
      });
    },

    'refuses another secret'() {
      const other = specimen.newSecret();
      for (const request of signedSamples(specimen.newSecret())) {
        assert.ok(
          !specimen.scheme.verify(asReceived(request), other),
          'A signature verifies under the wrong secret.',
        );
      }
    },

    'refuses a body that was tampered with'() {
      const { scheme } = specimen;
      const secret = specimen.newSecret();
      for (const entry of specimen.entries) {
        const envelope = specimen.envelope(entry, [['polyhook_amount', '1']]);
        const genuine = asReceived(specimen.request(envelope, URL_AS_TYPED, [secret]));
        const forged = { ...genuine, body: specimen.envelope(entry, [['polyhook_amount', '9']]).body };
        assert.ok(!scheme.verify(forged, secret), `A changed body of ${entry.type} still verifies.`);
        assert.notEqual(
          scheme.signedContent(forged),
          scheme.signedContent(genuine),
          'signedContent() ignores the body.',
        );
      }
    },

    'refuses a missing or mangled request without throwing'() {
      const { scheme } = specimen;
      const secret = specimen.newSecret();
      const name = scheme.header.toLowerCase();
      for (const genuine of signedSamples(secret).map(asReceived)) {
        const signature = genuine.headers[name] ?? '';
        const signatures = [
          undefined,
          '',
          'é',
          signature.slice(0, signature.length / 2),
          'A'.repeat(signature.length),
        ];
        const mangled = [
          ...signatures.map((value) => ({ ...genuine, headers: { ...genuine.headers, [name]: value } })),
          ...['', '{', '[', '%', genuine.body.slice(0, -2)].map((body) => ({ ...genuine, body })),
          { ...genuine, headers: {} },
        ];
        for (const request of mangled) {
          assert.ok(!scheme.verify(request, secret), `This verifies: ${JSON.stringify(request)}`);
        }
      }
    },

    'keeps the secret out of what is logged'() {
      const secret = specimen.newSecret();
      for (const request of signedSamples(secret)) {
        const logged = [
          request.body,
          specimen.scheme.signedContent(asReceived(request)),
          ...Object.values(request.headers),
        ];
        assert.ok(
          !logged.some((text) => text.includes(secret)),
          'The secret would be logged. Send it through secretHeaders().',
        );
      }
    },

    'takes a plain subscription to each of its events'() {
      const { provider, edition } = specimen;
      assert.equal(edition.checkUrl?.(new URL(URL_AS_TYPED), { allowedNetwork: false }), undefined);
      for (const { type } of specimen.entries) {
        const subscription = {
          events: [topicOf(provider, type)],
          secret: specimen.newSecret(),
          attributes: {},
          headers: {},
        };
        assert.deepEqual([...(provider.checkSubscription?.(subscription) ?? [])], []);
      }
    },
  });
}

function asReceived({ url, body, headers, secretHeaders }: ComposedRequest): ReceivedRequest {
  return { url, body, headers: lowerCaseNames({ ...headers, ...secretHeaders }) };
}
