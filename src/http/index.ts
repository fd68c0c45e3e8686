// Everything that the HTTP half of a dialect is written with.
export { type DeliveryFilter, DeliveriesService } from '../history/deliveries.service.js';
export type { DeliveryDetail, SignatureDetail } from '../history/delivery-details.js';
export { Clock } from '../config/clock.js';
export type { Account, AccountId, Caller, Client, Role } from '../model/account.js';
export type { Attempt, AttemptError, Delivery, DeliveryStatus } from '../model/delivery.js';
export { parseInstant } from '../model/instant.js';
export { mapPage, type Page, type PageRequest } from '../model/page.js';
export {
  type Health,
  statusOf,
  type Subscription,
  SUBSCRIPTION_STATUSES,
  type SubscriptionLimits,
  type SubscriptionState,
  type SubscriptionStatus,
} from '../model/subscription.js';
export type { SubscriptionFilter } from '../subscriptions/subscription-finder.js';
export type { NewSubscription, SubscriptionChanges } from '../subscriptions/subscription-input.js';
export { SubscriptionsService } from '../subscriptions/subscriptions.service.js';
export { TestCallsService, type TestResult } from '../subscriptions/test-calls.service.js';
export { type ApiContract, basicCredentials, bearerToken, type ErrorReply } from './api-contract.js';
export { DialectController } from './controller.decorators.js';
export { DeliveryDetailDto, DeliveryDto, DeliveryQuery, TestResultDto } from './delivery.dto.js';
export { Dialect, type DialectMetadata } from './dialect.decorator.js';
export { Field, type FieldKind, type FieldOptions } from './field.decorator.js';
export { ApiPageOf, PageQuery } from './page.dto.js';
export { BaseUrl, BodyOf, CurrentCaller, Id, QueryOf } from './parameter.decorators.js';
export { presentProblem, problemContract } from './problem-contract.js';
export type { RateLimit, RateLimitState } from './rate-limiter.js';
export { StreamedArray } from './streamed-array.js';
