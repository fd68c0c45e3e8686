import { noteAddress } from '../config/address-file.js';
import { isPostgresUrl } from '../config/config.js';
import type { ServerSettings } from '../server/server-settings.js';
import type { RunningServer } from '../server/start-server.js';

/** Starts the server, and has SIGINT or SIGTERM stop it in good order. A later signal ends the process at once. */
export async function runServer(settings: ServerSettings): Promise<RunningServer> {
  const starting = import('../server/start-server.js').then(({ startServer }) => startServer(settings));
  let stopping = false;
  const stop = (): void => {
    if (stopping) return;
    stopping = true;
    // Under npm, one Ctrl+C arrives twice: from the terminal, and passed on by npm.
    setTimeout(() => process.off('SIGINT', stop).off('SIGTERM', stop), 500).unref();
    // A server that failed to start is reported by the caller.
    void starting.then(
      (server) => server.close(),
      () => undefined,
    );
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  const server = await starting;
  if (!isPostgresUrl(settings.database)) noteAddress(settings.database, server.url);
  return server;
}
