import 'reflect-metadata';

export {
  PolyhookModule,
  type PolyhookModuleAsyncOptions,
  type PolyhookModuleOptions,
} from './polyhook.module.js';
export { PolyhookService } from './polyhook.service.js';
export type { PolyhookLayout } from './layout.js';
export { DEFAULT_LIMITS, type Limits } from './config/limits.js';
export type { Authenticator, NodeRole, PolyhookOptions, Resolver } from './config/options.js';
export { isPolyhookRoute, type RouteMetadata } from './http/route-marks.js';
export { setupPolyhookDocs } from './openapi/docs-pages.js';
export { createDocumentWithPolyhook } from './openapi/host-document.js';

export type { AccountChanges, CreatedAccount, NewAccount } from './accounts/accounts.service.js';
export type { IssuedClient, NewClient } from './accounts/clients.service.js';
export type { NoticeListener } from './delivery/notifier.js';
export type { EventInput, EventType } from './events/event-input.js';
export type { PublishOptions } from './events/publisher.js';
export type { Receipt } from './model/event.js';
export type { AttemptNotice, DeliveryNotice, Notices, SubscriptionNotice } from './model/notice.js';
export type { AccountFilter } from './storage/account.store.js';

export * from './dialects/index.js';

// What a dialect is written with. The built-in ones use nothing else.
export * from './http/index.js';
export * from './provider/index.js';
