// A whole dialect, in the style of GitHub's webhooks. It is plain JavaScript so that it runs with no build.
import { createHash, randomBytes } from 'node:crypto';
import { checkOverrides, choiceSetting, Dialect, hmacSignature, isSuccessful, seconds } from 'polyhook';

const repository = { id: 5801, full_name: 'example/widgets', default_branch: 'main' };

/** The events. A sample is the whole body, since this dialect puts nothing around an event's `data`. */
export const catalog = /** @type {const} */ ([
  { type: 'ping', description: 'A check that the webhook works.', sample: { repository } },
  {
    type: 'push',
    description: 'Commits were pushed to a branch.',
    sample: { ref: 'refs/heads/main', commits: [{ id: '9f2c41d', message: 'Add a widget' }], repository },
  },
  {
    type: 'issues',
    description: 'An issue was opened, edited or closed.',
    sample: { action: 'opened', issue: { number: 7, title: 'The widget wobbles' }, repository },
  },
]);

const signature = hmacSignature({
  header: 'X-Hub-Signature-256',
  algorithm: 'sha256',
  encoding: 'hex',
  prefix: 'sha256=',
});

/**
 * A delivery's id in the form of a GUID. It is derived, not random, so that a redelivery carries the same one.
 * @param {number} deliveryId
 */
function guidOf(deliveryId) {
  const digest = createHash('sha256').update(String(deliveryId)).digest('hex');
  return digest.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}

/** @type {import('polyhook').WebhookProvider<{ contentType: 'json' | 'form' }>} */
export const githubProvider = {
  name: 'github',
  title: 'GitHub style',
  catalog,
  secret: { of: 'subscription', generate: () => randomBytes(20).toString('hex') },
  settings: {
    contentType: choiceSetting('Whether the body is JSON, or a form with it in `payload`.', ['json', 'form']),
  },
  checkSubscription: ({ headers }) =>
    checkOverrides(headers, [signature.header, 'X-GitHub-Event', 'X-GitHub-Delivery', 'X-GitHub-Hook-ID']),
  editions: [
    {
      name: 'v1',
      // One attempt: a delivery that fails is sent again only when somebody replays it.
      policy: {
        succeeds: isSuccessful,
        timeout: seconds(10),
        retryDelays: [],
        whenExhausted: 'drop-delivery',
      },
      signature: () => signature,
      envelope({ event, account, subscriptionId, deliveryId }) {
        const isForm = account.settings.contentType === 'form';
        return {
          body: isForm ? new URLSearchParams({ payload: event.data }).toString() : event.data,
          headers: {
            'Content-Type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
            'X-GitHub-Event': event.type,
            'X-GitHub-Delivery': guidOf(deliveryId),
            'X-GitHub-Hook-ID': String(subscriptionId),
          },
        };
      },
    },
  ],
};

/** It has no controllers, so its subscriptions are managed through the operator API. */
export class GithubModule {}
Dialect({ provider: githubProvider })(GithubModule);
