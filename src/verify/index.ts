// The `polyhook/verify` entry point, for receivers. Importing it loads neither Nest nor a database.
export { type Diagnosis, diagnoseSignature } from './diagnose-signature.js';
export type { IncomingHeaders, IncomingWebhook } from './incoming-webhook.js';
export type { Mistake } from './usual-mistakes.js';
export { type FailureReason, type Verification, verifySignature } from './verify-signature.js';
export type { VerifyOptions } from './verify-options.js';
export { type GuardedRequest, type GuardOptions, WebhookSignatureGuard } from './webhook-signature.guard.js';
