import { days, type DeliveryPolicy, hours, isSuccessful, minutes, seconds } from '../../provider/index.js';

/** The schedule and the rules that Standard Webhooks 1.0 recommends. */
export const standardPolicy: DeliveryPolicy = {
  succeeds: isSuccessful,
  retryDelays: [seconds(5), minutes(5), minutes(30), ...[2, 5, 10, 14, 20, 24].map(hours)],
  jitter: 0.1,
  heedRetryAfterUpTo: hours(24),
  whenExhausted: 'drop-delivery',
  disableOnStatus: [410],
  disableAfterFailingFor: days(5),
};
