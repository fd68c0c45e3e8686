import { Dialect } from '../../http/index.js';
import { March2025WebhooksController, V1WebhooksController } from './editions.controller.js';
import { tiendanubeContract } from './tiendanube.contract.js';
import { tiendanubeProvider } from './tiendanube.provider.js';

/** Tiendanube's (Nuvemshop's) webhooks and their API, in editions `v1` and `2025-03`. */
@Dialect({
  provider: tiendanubeProvider,
  contract: tiendanubeContract,
  controllers: [V1WebhooksController, March2025WebhooksController],
})
export class TiendanubeModule {}
