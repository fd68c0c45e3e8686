import { Dialect } from '../../http/index.js';
import { altovizContract } from './altoviz.contract.js';
import { altovizProvider } from './altoviz.provider.js';
import { IdentityController } from './identity.controller.js';
import { WebhooksController } from './webhooks.controller.js';

/** Altoviz's webhooks and their API. */
@Dialect({
  provider: altovizProvider,
  contract: altovizContract,
  controllers: [WebhooksController, IdentityController],
})
export class AltovizModule {}
