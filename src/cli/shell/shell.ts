import { once } from 'node:events';
import type { Readable } from 'node:stream';
import type { Environment } from '../../server/server-settings.js';
import { stopSignal } from './stop-signal.js';

/** Somewhere to write text. */
export interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** All that a command has of its process, so that it can also run inside another. */
export interface Shell {
  readonly stdin: Readable;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly environment: Environment;
  readonly folder: string;
  /** Takes over the first signal to stop, and resolves on it or when nobody reads the output any more. */
  stopRequested(): Promise<void>;
}

/** This process as a shell. A reader that goes away, as `head` does, is not an error. */
export function processShell(): Shell {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE' && error.code !== 'EIO') throw error;
    });
  }
  return {
    get stdin() {
      return process.stdin;
    },
    stdout: process.stdout,
    stderr: process.stderr,
    environment: process.env,
    folder: process.cwd(),
    stopRequested: () =>
      Promise.race([
        stopSignal('SIGINT', 'SIGTERM', 'SIGHUP'),
        once(process.stdout, 'error').then(() => undefined),
      ]),
  };
}
