import { Dialect } from '../../http/index.js';
import { altovizProvider } from './altoviz.provider.js';

/** The Altoviz dialect. */
@Dialect({ provider: altovizProvider })
export class AltovizModule {}
