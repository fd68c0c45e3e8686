// The `polyhook/client` entry point, for operators. Importing it loads neither Nest nor a database.
export { InvalidInputError } from '../provider/errors.js';
export { ApiError, ConnectionError, type Problem } from './errors.js';
export { PolyhookClient } from './polyhook-client.js';
export type * from './shapes.js';
export type { ClientOptions } from './transport.js';
