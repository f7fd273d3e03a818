import { HttpError } from './http-error';

const MINUTE_MS = 60_000;

/** A token bucket: each key may spend a minute's requests at once, and they refill at a steady rate. */
export class RateLimit {
  private readonly buckets = new Map<string, { left: number; time: number }>();

  spend(key: string, perMinute: number): void {
    const time = performance.now();
    const last = this.buckets.get(key) ?? { left: perMinute, time };
    const left = Math.min(perMinute, last.left + ((time - last.time) * perMinute) / MINUTE_MS);
    if (left < 1) {
      const seconds = Math.ceil(((1 - left) * 60) / perMinute);
      throw new HttpError(
        429,
        `This token may make ${perMinute} requests a minute. Try again in ${seconds} s.`,
        seconds,
      );
    }
    this.buckets.set(key, { left: left - 1, time });
  }
}

/** Runs a few jobs at a time, lets some more wait in order, and refuses the rest. */
export class Gate {
  private running = 0;
  private readonly queue: (() => void)[] = [];

  constructor(
    private readonly maxRunning: number,
    private readonly maxWaiting: number,
  ) {}

  get waiting(): number {
    return this.queue.length;
  }

  /** Resolves with the function that frees the place, which must be called once. */
  async enter(): Promise<() => void> {
    if (this.running < this.maxRunning) this.running++;
    else if (this.queue.length < this.maxWaiting) await new Promise<void>((enter) => this.queue.push(enter));
    else throw new HttpError(503, 'The server is busy. Try again in a moment.', 1);
    return () => {
      const next = this.queue.shift();
      if (next) next();
      else this.running--;
    };
  }

  async run<Result>(job: () => Promise<Result>): Promise<Result> {
    const leave = await this.enter();
    try {
      return await job();
    } finally {
      leave();
    }
  }
}
