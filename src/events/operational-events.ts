import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { CronExpression } from '@nestjs/schedule';
import { Notifier } from '../delivery/notifier.js';
import { Routine } from '../delivery/routine.js';
import { Sweeps } from '../delivery/sweeps.js';
import { ProviderRegistry } from '../provider/provider.registry.js';
import { AccountStore } from '../storage/account.store.js';
import { Database } from '../storage/database.js';
import { deleteNotices, readNotices } from '../storage/notices.js';
import { Publisher } from './publisher.js';

const STEP = 200;
const EVERY_ACCOUNT = { before: Number.MAX_SAFE_INTEGER, count: Number.MAX_SAFE_INTEGER };

/**
 * Publishes the engine's stored notices to every operational account. A notice commits with its cause and
 * is published under an idempotency key, so neither a crash nor a second node loses or repeats one.
 */
@Injectable()
export class OperationalEvents implements OnModuleDestroy {
  readonly relay = new Routine('publish operational events', () => this.publishAll());

  constructor(
    private readonly database: Database,
    private readonly accounts: AccountStore,
    private readonly publisher: Publisher,
    private readonly registry: ProviderRegistry,
    notifier: Notifier,
    sweeps: Sweeps,
  ) {
    sweeps.add('operational-events', CronExpression.EVERY_10_SECONDS, this.relay);
    for (const name of ['delivery.failed', 'subscription.disabled', 'subscription.removed'] as const) {
      notifier.on(name, () => this.relay.run());
    }
  }

  onModuleDestroy(): Promise<void> {
    return this.relay.stop();
  }

  private async publishAll(): Promise<void> {
    for (;;) {
      const notices = await readNotices(this.database.query, STEP);
      if (notices.length === 0) return;
      const audience = await this.database.read((session) =>
        this.accounts.list(session, { operational: true }, EVERY_ACCOUNT),
      );
      // The notices wait for a node that speaks the dialects of all who want them.
      if (audience.some(({ dialect }) => !this.registry.find(dialect))) return;

      const events = notices.map(({ id, type, data }) => ({
        type,
        data,
        idempotencyKey: `polyhook-notice-${id}`,
      }));
      await Promise.all(
        audience.flatMap(({ id }) => events.map((event) => this.publisher.publish(id, event))),
      );
      await this.database.write(({ query }) =>
        deleteNotices(
          query,
          notices.map(({ id }) => id),
        ),
      );
    }
  }
}
