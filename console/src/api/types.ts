// The server's own DTOs as they arrive in JSON, so that the two cannot drift apart.
import type { Dialect, Inbox, Overview, Wire } from '../../../src/client/shapes.js';
import type { ConsoleContext } from '../../../src/portal/console.controller.js';
import type { IdentityDto } from '../../../src/portal/identity.controller.js';

export type * from '../../../src/client/shapes.js';
export type { Issue } from '../../../src/provider/errors.js';

export type Identity = Wire<IdentityDto>;
export type Context = Wire<ConsoleContext>;
export type CatalogEntry = Dialect['events'][number];
export type Edition = Dialect['editions'][number];
export type Figures = Overview['total'];
export type InboxCall = Inbox['items'][number];
