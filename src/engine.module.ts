import {
  type DynamicModule,
  type FactoryProvider,
  Module,
  type ModuleMetadata,
  type Provider,
} from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { DataSource } from 'typeorm';
import { AccountsService } from './accounts/accounts.service.js';
import { ClientsService } from './accounts/clients.service.js';
import { Clock, MovableClock } from './config/clock.js';
import { Config } from './config/config.js';
import { AttemptLogger } from './delivery/attempt-logger.js';
import { Courier } from './delivery/courier.js';
import { Dispatcher } from './delivery/dispatcher.js';
import { LaneFeeder } from './delivery/lane-feeder.js';
import { Notifier } from './delivery/notifier.js';
import { Recorder } from './delivery/recorder.js';
import { Retention } from './delivery/retention.js';
import { StateChanges } from './delivery/state-changes.js';
import { Sweeps } from './delivery/sweeps.js';
import { OperationalEvents } from './events/operational-events.js';
import { Publisher } from './events/publisher.js';
import { AttemptCounter } from './history/attempt-counter.js';
import { DeliveriesService } from './history/deliveries.service.js';
import { DeliveryDetails } from './history/delivery-details.js';
import { EventsService } from './history/events.service.js';
import { OverviewService } from './history/overview.service.js';
import { Gateway } from './http/gateway.js';
import { LoginThrottle } from './http/login-throttle.js';
import { type Mount, Mounts } from './http/mount.js';
import { EgressGuard, LOOPBACK_NETWORKS } from './outbound/egress-guard.js';
import { Outbound } from './outbound/outbound.js';
import { ProviderRegistry } from './provider/provider.registry.js';
import { AccountStore } from './storage/account.store.js';
import { ClientStore } from './storage/client.store.js';
import { Database } from './storage/database.js';
import { Directory } from './storage/directory.js';
import { readFact } from './storage/installation.js';
import { Storage } from './storage/storage.js';
import { SubscriptionStore } from './storage/subscription.store.js';
import { Vault } from './storage/vault.js';
import { SubscriptionFinder } from './subscriptions/subscription-finder.js';
import { SubscriptionRules } from './subscriptions/subscription-rules.js';
import { SubscriptionsService } from './subscriptions/subscriptions.service.js';
import { TestCallsService } from './subscriptions/test-calls.service.js';

const SERVICES = [
  [AccountStore, ClientStore, SubscriptionStore, Directory],
  [
    Outbound,
    Courier,
    Notifier,
    StateChanges,
    Recorder,
    LaneFeeder,
    Dispatcher,
    Retention,
    Sweeps,
    AttemptLogger,
  ],
  [AccountsService, ClientsService],
  [SubscriptionFinder, SubscriptionRules, SubscriptionsService, TestCallsService],
  [Publisher, OperationalEvents],
  [DeliveryDetails, DeliveriesService, EventsService, AttemptCounter, OverviewService],
  [Gateway, LoginThrottle],
].flat();

const FOUNDATIONS: Provider[] = [
  {
    provide: EgressGuard,
    inject: [Config],
    useFactory: ({ options, sandbox }: Config) =>
      new EgressGuard([...(options.allowNetworks ?? []), ...(sandbox ? LOOPBACK_NETWORKS : [])]),
  },
  // Waiting for `Outbound` has its settings refused before a database is opened that nothing would close.
  // Waiting for the host's DataSource keeps its migrations and Polyhook's from meeting on one SQLite file.
  {
    provide: Storage,
    inject: [Config, Outbound, { token: DataSource, optional: true }],
    useFactory: (config: Config) => Storage.open(config),
  },
  { provide: Database, inject: [Storage], useFactory: (storage: Storage) => storage.database },
  { provide: Vault, inject: [Storage], useFactory: (storage: Storage) => storage.vault },
  { provide: Clock, inject: [Config, Database], useFactory: openClock },
];

/** The engine. It is not global: `PolyhookModule` hands it to each module that it mounts. */
@Module({})
export class EngineModule {
  constructor(storage: Storage, modules: ModulesContainer) {
    storage.respectHostConnections(() =>
      [...modules.values()].flatMap(({ providers }) =>
        Array.from(providers.values(), ({ instance }): unknown => instance),
      ),
    );
  }

  static register(
    mounts: readonly Mount[],
    config: FactoryProvider<Config>,
    imports: ModuleMetadata['imports'],
  ): DynamicModule {
    const providers: Provider[] = [
      config,
      { provide: Mounts, useValue: new Mounts(mounts) },
      {
        provide: ProviderRegistry,
        useValue: new ProviderRegistry(mounts.flatMap(({ provider }) => provider ?? [])),
      },
      ...FOUNDATIONS,
      ...SERVICES,
    ];
    return { module: EngineModule, imports, providers, exports: providers };
  }
}

async function openClock({ sandbox }: Config, database: Database): Promise<Clock> {
  if (!sandbox) return new Clock();
  const clock = new MovableClock();
  clock.offset = Number((await readFact(database.query, 'clock-offset')) ?? 0);
  return clock;
}
