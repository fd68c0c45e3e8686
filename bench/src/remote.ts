import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';

/** No call outlasts this, so a benchmark that is stuck stops by itself. */
const DEADLINE_MS = 600_000;

interface Call {
  readonly id: number;
  readonly method: string;
  readonly args: unknown[];
}

interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

type Method = (...args: never[]) => unknown;

/** Serves an object's methods to the process that forked this one, and ends with that process. */
export function serve(service: object): void {
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ id, method, args }: Call) => {
    try {
      const result: unknown = await Reflect.apply(Reflect.get(service, method) as Method, service, args);
      process.send?.({ id, result });
    } catch (error) {
      process.send?.({ id, error: (error as Error).stack });
    }
  });
}

/** A service in a process of its own. */
export class Remote<Service extends Record<keyof Service, Method>> {
  private readonly child: ChildProcess;
  private readonly pending = new Map<number, (answer: Answer) => void>();
  private calls = 0;

  constructor(script: string, nodeFlags: string[] = []) {
    this.child = fork(new URL(script, import.meta.url), {
      execArgv: nodeFlags,
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child.on('message', (answer: Answer) => this.pending.get(answer.id)?.(answer));
    this.child.on('exit', () =>
      this.pending.forEach((settle, id) => settle({ id, error: `${script} ended` })),
    );
  }

  call<Name extends keyof Service>(
    method: Name,
    ...args: Parameters<Service[Name]>
  ): Promise<Awaited<ReturnType<Service[Name]>>> {
    const id = ++this.calls;
    return new Promise((resolve, reject) => {
      const deadline = setTimeout(() => reject(new Error(`${String(method)} did not finish`)), DEADLINE_MS);
      this.pending.set(id, ({ result, error }) => {
        clearTimeout(deadline);
        this.pending.delete(id);
        if (error === undefined) resolve(result as Awaited<ReturnType<Service[Name]>>);
        else reject(new Error(error));
      });
      this.child.send({ id, method, args });
    });
  }

  async stop(): Promise<void> {
    if (!this.child.connected) return;
    this.child.disconnect();
    await once(this.child, 'exit');
  }
}
