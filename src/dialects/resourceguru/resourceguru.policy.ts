import {
  backoffDelays,
  days,
  type DeliveryPolicy,
  hours,
  isSuccessful,
  seconds,
} from '../../provider/index.js';

/** 100 attempts, which take about 22 days; then the webhook is `failed`, and its payloads wait. */
export const resourceGuruPolicy: DeliveryPolicy = {
  succeeds: isSuccessful,
  retryDelays: backoffDelays({ count: 99, first: seconds(10), cap: hours(6) }),
  ordered: true,
  whenExhausted: 'suspend-subscription',
};

/** How long a payload is kept, delivered or not. */
export const HISTORY_LIMIT = days(30);
