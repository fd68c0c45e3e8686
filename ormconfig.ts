// The DataSource for the TypeORM CLI: `npm run typeorm -- migration:show`.
import { DEFAULT_DATABASE } from './dist/server/server-settings.js';
import { createDataSource } from './dist/storage/data-source.js';

export default createDataSource(process.env.POLYHOOK_DATABASE || DEFAULT_DATABASE);
