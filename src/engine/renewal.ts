// A large pass leaves the engine's process with a few hundred megabytes that neither V8 nor the allocator gives back.
// So the process is replaced once, at the first quiet moment after such a pass.
import type { IndexStatus } from './index';

/** From this many files or chunks on, a pass is large. */
const LARGE_PASS = 500;
const QUIET_MS = 20_000;

interface Engine {
  /** Resolves when it has no work left. */
  finished(): Promise<unknown>;
  replace(): void;
}

export class Renewal {
  private status?: IndexStatus;
  private isDue = false;
  private countsAtRenewal?: string;
  private runningCalls = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly engine: Engine,
    private readonly quietMs = QUIET_MS,
  ) {}

  noteStatus(status: IndexStatus): void {
    const isNewPhase = status.phase !== this.status?.phase;
    this.status = status;
    this.isDue ||= (status.progress?.total ?? 0) >= LARGE_PASS;
    if (isNewPhase) this.startWaiting();
  }

  async during<Result>(call: Promise<Result>): Promise<Result> {
    this.runningCalls++;
    this.cancel();
    try {
      return await call;
    } finally {
      this.runningCalls--;
      this.startWaiting();
    }
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private startWaiting(): void {
    this.cancel();
    if (!this.isDue || this.runningCalls > 0 || this.status?.phase !== 'ready') return;
    // Files that cannot be read are tried by every new process, in a large pass that changes nothing.
    const counts = `${this.status.chunks} ${this.status.embedded}`;
    if (counts === this.countsAtRenewal) return;
    const timer = (this.timer = setTimeout(() => {
      const replaceIfStillQuiet = () => {
        if (this.timer !== timer) return;
        this.isDue = false;
        this.countsAtRenewal = counts;
        this.engine.replace();
      };
      // A job that fails is tried again by the engine, and its status says so.
      this.engine.finished().then(replaceIfStillQuiet, () => (this.isDue = false));
    }, this.quietMs).unref());
  }
}
