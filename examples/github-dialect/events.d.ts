import type { catalog } from './module.js';

// Types the event names that `PolyhookService.publish` takes for a `github` account.
declare module 'polyhook' {
  interface DialectEvents {
    github: (typeof catalog)[number]['type'];
  }
}
