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
