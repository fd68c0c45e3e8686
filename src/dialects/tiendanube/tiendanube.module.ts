import { Dialect } from '../../http/index.js';
import { tiendanubeProvider } from './tiendanube.provider.js';

/** The Tiendanube dialect. */
@Dialect({ provider: tiendanubeProvider })
export class TiendanubeModule {}
