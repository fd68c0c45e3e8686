import { Dialect } from '../../http/index.js';
import { quadernoProvider } from './quaderno.provider.js';

/** The Quaderno dialect. */
@Dialect({ provider: quadernoProvider })
export class QuadernoModule {}
