import { type DeliveryPolicy, growingDelays, hours } from '../../provider/index.js';

const isOk = (status: number): boolean => status === 200;

/** One more try within 48 hours; a second failure ends the subscription to that event type. */
export const currentPolicy: DeliveryPolicy = {
  succeeds: isOk,
  retryDelays: [hours(24)],
  whenExhausted: 'drop-event-type',
};

/** Resends during 48 hours, then the webhook is deleted. The spare half hour is for the attempts themselves. */
export const legacyPolicy: DeliveryPolicy = {
  succeeds: isOk,
  retryDelays: growingDelays({ count: 11, within: hours(47.5) }),
  whenExhausted: 'remove-subscription',
};
