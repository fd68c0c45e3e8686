import { Dialect } from '../../http/index.js';
import { IdentityController } from './identity.controller.js';
import { PayloadsController } from './payloads.controller.js';
import { PayloadsService } from './payloads.service.js';
import { resourceGuruContract } from './resourceguru.contract.js';
import { resourceGuruProvider } from './resourceguru.provider.js';
import { TestCallsController } from './test-calls.controller.js';
import { WebhooksController } from './webhooks.controller.js';

/** Resource Guru's webhooks and their API. */
@Dialect({
  provider: resourceGuruProvider,
  contract: resourceGuruContract,
  // Identity comes last, or `accounts/:id` would take the webhooks of the subdomain "accounts".
  controllers: [WebhooksController, PayloadsController, TestCallsController, IdentityController],
  providers: [PayloadsService],
})
export class ResourceGuruModule {}
