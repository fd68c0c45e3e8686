import { Module, type Type } from '@nestjs/common';
import type { Mount } from '../http/mount.js';
import { problemContract } from '../http/problem-contract.js';
import { AccountsController } from './accounts.controller.js';
import { ClientsController } from './clients.controller.js';
import { DeliveriesController } from './deliveries.controller.js';
import { DialectsController } from './dialects.controller.js';
import { EventsController } from './events.controller.js';
import { MetricsController } from './metrics.controller.js';
import { Metrics } from './metrics.js';
import { OverviewController } from './overview.controller.js';
import { publishBodyLimit, PublishController } from './publish.controller.js';
import { SubscriptionsController } from './subscriptions.controller.js';

/** The operator API. */
@Module({
  controllers: [
    PublishController,
    EventsController,
    DialectsController,
    AccountsController,
    ClientsController,
    SubscriptionsController,
    DeliveriesController,
    OverviewController,
    MetricsController,
  ],
  providers: [Metrics],
})
class AdminModule {}

/** The operator API at a path, with any further modules that add routes to it. A mistyped field is refused. */
export function mountAdmin(path: string, extensions: readonly Type[]): Mount {
  return {
    path,
    modules: [AdminModule, ...extensions],
    contract: { ...problemContract, strict: true },
    operator: true,
    workerRoutes: /^\/v1\/metrics\/?$/i,
    bodyLimit: publishBodyLimit,
  };
}
