import {
  backoffDelays,
  type DeliveryPolicy,
  growingDelays,
  hours,
  isSuccessful,
  minutes,
  seconds,
} from '../../provider/index.js';

/** Only 200 succeeds. 14 retries over three days, at growing gaps; then the notification is lost. */
export const v1Policy: DeliveryPolicy = {
  succeeds: (status) => status === 200,
  retryDelays: growingDelays({ count: 14, within: hours(70) }),
  whenExhausted: 'drop-delivery',
};

/** A 2xx within 3 seconds succeeds. 15 retries: at once, after 5, 10 and 15 minutes, then each delay × 1.4. */
export const march2025Policy: DeliveryPolicy = {
  succeeds: isSuccessful,
  timeout: seconds(3),
  retryDelays: [0, minutes(5), minutes(10), ...backoffDelays({ count: 12, first: minutes(15), factor: 1.4 })],
  whenExhausted: 'drop-delivery',
};
