import { AltovizModule } from './altoviz/altoviz.module.js';
import { QuadernoModule } from './quaderno/quaderno.module.js';
import { ResourceGuruModule } from './resourceguru/resourceguru.module.js';
import { StandardModule } from './standard/standard.module.js';
import { TiendanubeModule } from './tiendanube/tiendanube.module.js';

export { AltovizModule, QuadernoModule, ResourceGuruModule, StandardModule, TiendanubeModule };

/** The modules of all five dialects that ship with Polyhook. */
export const builtInDialects = [
  QuadernoModule,
  TiendanubeModule,
  ResourceGuruModule,
  AltovizModule,
  StandardModule,
] as const;

// Each provider's file adds its event names to `DialectEvents`. A module's declaration file drops its
// decorator, and the import with it, so these exports are also how a user's compiler comes to read them.
export { altovizProvider } from './altoviz/altoviz.provider.js';
export { quadernoProvider } from './quaderno/quaderno.provider.js';
export { resourceGuruProvider } from './resourceguru/resourceguru.provider.js';
export { standardProvider } from './standard/standard.provider.js';
export { tiendanubeProvider } from './tiendanube/tiendanube.provider.js';
