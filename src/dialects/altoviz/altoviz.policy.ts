import { type DeliveryPolicy, isSuccessful } from '../../provider/index.js';
import { standardPolicy } from '../standard/standard.policy.js';

/** The vendor publishes no policy. This one has the standard dialect's delays, and never ends a webhook. */
export const altovizPolicy: DeliveryPolicy = {
  succeeds: isSuccessful,
  retryDelays: standardPolicy.retryDelays,
  whenExhausted: 'drop-delivery',
};
