import type { WebhookProvider } from '../provider/index.js';
import { altovizProvider } from './altoviz/altoviz.provider.js';
import { quadernoProvider } from './quaderno/quaderno.provider.js';
import { resourceGuruProvider } from './resourceguru/resourceguru.provider.js';
import { standardProvider } from './standard/standard.provider.js';
import { tiendanubeProvider } from './tiendanube/tiendanube.provider.js';

/** The pure half of every built-in dialect. Importing it loads neither Nest nor a database. */
export const builtInProviders: readonly WebhookProvider[] = [
  quadernoProvider,
  tiendanubeProvider,
  resourceGuruProvider,
  altovizProvider,
  standardProvider,
];
