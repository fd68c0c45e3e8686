import { PolyhookService } from '../../../dist/index.js';
import { readServerSettings } from '../../../dist/server/server-settings.js';
import { startServer } from '../../../dist/server/start-server.js';
import { SECRET } from '../workload.js';
import { ADMIN_KEY, type Sender, type SenderSetup } from './sender.js';

/** The standalone server with its shipped defaults, but for allowing the loopback receiver. */
export async function start({ store, targets, role }: SenderSetup): Promise<Sender> {
  const server = await startServer(
    readServerSettings({
      POLYHOOK_PORT: '0',
      POLYHOOK_DATABASE: store,
      POLYHOOK_ADMIN_KEY: ADMIN_KEY,
      POLYHOOK_SECRET_KEY: ADMIN_KEY,
      POLYHOOK_ALLOW_NETWORKS: '127.0.0.1/32',
      POLYHOOK_ROLE: role,
    }),
  );
  const polyhook = server.app.get(PolyhookService);
  const { id } =
    (await polyhook.findAccount('standard', 'bench')) ??
    (await polyhook.createAccount({ dialect: 'standard', name: 'Benchmark', handle: 'bench' }));

  // A database that is used again keeps its subscriptions, and with them their history.
  const existing = (await polyhook.listSubscriptions({ accountId: id, limit: 1000 })).items.reverse();
  for (const [index, { type, url }] of targets.entries()) {
    const subscription = existing[index];
    if (subscription) await polyhook.updateSubscription(subscription.id, { url });
    else await polyhook.createSubscription(id, { url, events: [type], secret: SECRET });
  }
  return {
    endpoint: `${server.url}/admin/v1/accounts/${id}/events`,
    publish: (events) => polyhook.publishMany(id, events),
    close: () => server.close(),
  };
}
