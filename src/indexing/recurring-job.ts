const FIRST_RETRY_MS = 2000;
const LONGEST_RETRY_MS = 120_000;

/** A job that runs one at a time. Requests made during a run share the next one; a failed run is tried again later. */
export class RecurringJob {
  private current: Promise<unknown> = Promise.resolve();
  private next?: Promise<void>;
  private retry?: NodeJS.Timeout;
  private retryMs = FIRST_RETRY_MS;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly signal: AbortSignal,
    /** Told of each run's end: with its error, or with undefined. */
    private readonly onEnd: (error: unknown) => void,
  ) {}

  /** Whether another run is waiting for this one to end. */
  get requested(): boolean {
    return this.next !== undefined;
  }

  /** Settles with a run that starts after this call. */
  run(): Promise<void> {
    if (this.next) return this.next;
    const next = this.current.then(() => this.attempt());
    this.current = next.catch(() => undefined);
    return (this.next = next);
  }

  /** Resolves when no run is under way. */
  async idle(): Promise<void> {
    await this.current;
  }

  private async attempt(): Promise<void> {
    this.next = undefined;
    clearTimeout(this.retry);
    this.signal.throwIfAborted();
    try {
      await this.work();
      this.retryMs = FIRST_RETRY_MS;
      this.onEnd(undefined);
    } catch (error) {
      if (this.signal.aborted) throw error;
      this.onEnd(error);
      this.retry = setTimeout(() => void this.run(), this.retryMs).unref();
      this.retryMs = Math.min(this.retryMs * 2, LONGEST_RETRY_MS);
      throw error;
    }
  }
}
