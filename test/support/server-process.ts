import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { ADMIN_KEY, Operator, SECRET_KEY } from './operator.js';

export const CLI = resolve('dist/cli/main.js');

type Variables = Record<string, string | undefined>;

const children = new Set<ChildProcess>();
afterAll(() => children.forEach((child) => child.kill('SIGKILL')));

/** The built `polyhook` command, running. No `POLYHOOK_` variable reaches it but those given. */
export class Command {
  readonly child: ChildProcess;
  stdout = '';
  stderr = '';
  /** Its exit code, or null if a signal ended it. */
  readonly exited: Promise<number | null>;

  constructor(args: string[], variables: Variables = {}, cwd?: string) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(POLYHOOK_|PORT$)/.test(name));
    this.child = spawn(process.execPath, [CLI, ...args], {
      cwd,
      env: { ...Object.fromEntries(inherited), ...variables },
    });
    children.add(this.child);
    this.child.stdout!.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr!.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  /** Waits until it has printed something, and gives the match. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    let running = true;
    const ended = this.exited.then(() => (running = false));
    for (;;) {
      const match = pattern.exec(this.stdout);
      if (match) return match;
      if (!running) throw new Error(`It ended without printing ${pattern}:\n${this.stdout}${this.stderr}`);
      await Promise.race([once(this.child.stdout!, 'data'), ended]);
    }
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

/** `polyhook serve` in a process of its own, on a free port, with loopback subscribers allowed. */
export class ServerProcess extends Operator {
  private constructor(
    url: string,
    readonly command: Command,
  ) {
    super(url);
  }

  static async start(database: string, variables: Variables = {}, args: string[] = []) {
    const command = new Command(['serve', ...args], {
      POLYHOOK_PORT: '0',
      POLYHOOK_DATABASE: database,
      POLYHOOK_ADMIN_KEY: ADMIN_KEY,
      POLYHOOK_SECRET_KEY: SECRET_KEY,
      POLYHOOK_ALLOW_NETWORKS: '127.0.0.0/8',
      ...variables,
    });
    const [, url] = await command.printed(/listening on (http:[^"\s]+)/);
    return new ServerProcess(url!, command);
  }
}
