// The DataSource for the TypeORM CLI: `npm run typeorm -- migration:show`.
import { createDataSource } from './dist/storage/data-source.js';

export default createDataSource(process.env.POLYHOOK_DATABASE ?? 'data/polyhook.sqlite');
