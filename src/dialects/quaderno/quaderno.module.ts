import { Dialect } from '../../http/index.js';
import { CurrentIdentityController, LegacyIdentityController } from './identity.controller.js';
import { quadernoContract } from './quaderno.contract.js';
import { quadernoProvider } from './quaderno.provider.js';
import { CurrentWebhooksController, LegacyWebhooksController } from './webhooks.controller.js';

/** Quaderno's webhooks and their API, in both editions. */
@Dialect({
  provider: quadernoProvider,
  contract: quadernoContract,
  controllers: [
    CurrentWebhooksController,
    CurrentIdentityController,
    LegacyWebhooksController,
    LegacyIdentityController,
  ],
})
export class QuadernoModule {}
