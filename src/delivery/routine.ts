import { TroubleLog } from './trouble-log.js';

/** Background work that never overlaps itself. Requests made during a run are served by one more run. */
export class Routine {
  private readonly trouble: TroubleLog;
  private running: Promise<void> | undefined;
  private requested = false;
  private stopped = false;

  constructor(
    task: string,
    private readonly work: () => Promise<void>,
  ) {
    this.trouble = new TroubleLog(task);
  }

  get busy(): boolean {
    return this.running !== undefined;
  }

  /** Resolves once a run that began after this call has ended. A failure is logged, not thrown. */
  run(): Promise<void> {
    this.requested = true;
    return (this.running ??= this.loop());
  }

  /** Waits for the run in progress, and starts no other. */
  async stop(): Promise<void> {
    this.stopped = true;
    await this.running;
  }

  private async loop(): Promise<void> {
    // Lets the caller finish asking, so that one run serves all that it wants.
    await Promise.resolve();
    while (this.requested && !this.stopped) {
      this.requested = false;
      try {
        await this.work();
        this.trouble.succeeded();
      } catch (error) {
        this.trouble.failed(error);
      }
    }
    this.running = undefined;
  }
}
