import { Dialect } from '../../http/index.js';
import { resourceGuruProvider } from './resourceguru.provider.js';

/** The ResourceGuru dialect. */
@Dialect({ provider: resourceGuruProvider })
export class ResourceGuruModule {}
