import { Dialect } from '../../http/index.js';
import { DeliveriesController } from './deliveries.controller.js';
import { standardProvider } from './standard.provider.js';
import { WebhooksController } from './webhooks.controller.js';

/** Standard Webhooks 1.0, with a subscriber API in Polyhook's own conventions. */
@Dialect({ provider: standardProvider, controllers: [WebhooksController, DeliveriesController] })
export class StandardModule {}
