import { setTimeout as sleep } from 'node:timers/promises';
import { ModelError, type ChatEvent } from './chat-model';
import { eachUntilAborted, untilAborted } from './until-aborted';

/** How long a server is waited for, and how often it is tried. Times are in milliseconds. */
export const RETRY_POLICY = {
  /** For a list of models or a model's description. */
  lookup: 15_000,
  /** A cold model is loaded and reads the prompt first. Node's `fetch` itself gives up at 300 s. */
  firstEvent: 295_000,
  betweenEvents: 120_000,
  retries: 2,
  /** Doubled for each further retry. */
  backOff: 500,
  /** Rather than wait for a longer Retry-After, we fall back. */
  longestRetryAfter: 30_000,
  /** After this many failed requests in a row, a model is not used for the time in `rest`. */
  failuresBeforeRest: 3,
  rest: 60_000,
};

export type RetryPolicy = typeof RETRY_POLICY;

const seconds = (ms: number) => `${Math.ceil(ms / 1000)} s`;

/** Runs a short request, with a time limit for each try. */
export async function lookUp<Result>(
  who: string,
  request: (signal: AbortSignal) => Promise<Result>,
  signal: AbortSignal,
  retryPolicy: RetryPolicy,
): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    const deadline = new Deadline(signal);
    deadline.set(retryPolicy.lookup, `${who} did not answer in ${seconds(retryPolicy.lookup)}. Check or restart it.`);
    try {
      return await untilAborted(() => request(deadline.signal), deadline.signal);
    } catch (error) {
      await waitToRetry(error, attempt, signal, retryPolicy);
    } finally {
      deadline.end();
    }
  }
}

/** Streams a reply with time limits. It is tried again only while nothing of it has been passed on. */
export async function* streamWithRetries(
  name: string,
  request: (signal: AbortSignal) => AsyncIterable<ChatEvent>,
  signal: AbortSignal,
  retryPolicy: RetryPolicy,
): AsyncIterable<ChatEvent> {
  const { firstEvent, betweenEvents } = retryPolicy;
  for (let attempt = 0; ; attempt++) {
    const deadline = new Deadline(signal);
    let begun = false;
    try {
      deadline.set(firstEvent, `${name} did not answer in ${seconds(firstEvent)}. Ask again, or try a smaller model.`);
      for await (const event of eachUntilAborted(request(deadline.signal), deadline.signal)) {
        begun = true;
        deadline.set(betweenEvents, `${name} fell silent for ${seconds(betweenEvents)}. Ask again.`);
        yield event;
        if (event.type === 'end') return;
      }
      deadline.signal.throwIfAborted();
      throw new ModelError('broken', `The reply of ${name} broke off before its end. Ask again.`);
    } catch (error) {
      if (begun) throw error;
      await waitToRetry(error, attempt, signal, retryPolicy);
    } finally {
      deadline.end();
    }
  }
}

/** Throws the error again unless another try is worth it. */
async function waitToRetry(
  error: unknown,
  attempt: number,
  signal: AbortSignal,
  retryPolicy: RetryPolicy,
): Promise<void> {
  if (!(error instanceof ModelError) || error.fault !== 'busy' || attempt >= retryPolicy.retries) throw error;
  const wait = error.retryAfterMs ?? retryPolicy.backOff * 2 ** attempt * (1 + Math.random() / 4);
  if (wait > retryPolicy.longestRetryAfter) throw error;
  await sleep(wait, undefined, { signal });
}

class Deadline {
  readonly signal: AbortSignal;
  private readonly controller = new AbortController();
  private timer?: NodeJS.Timeout;
  private readonly follow = () => this.controller.abort(this.outer.reason);

  constructor(private readonly outer: AbortSignal) {
    outer.throwIfAborted();
    this.signal = this.controller.signal;
    outer.addEventListener('abort', this.follow);
  }

  set(ms: number, message: string): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.controller.abort(new ModelError('timeout', message)), ms);
  }

  /** Also hangs up: a server goes on generating for a client that has only stopped reading. */
  end(): void {
    clearTimeout(this.timer);
    this.outer.removeEventListener('abort', this.follow);
    this.controller.abort();
  }
}
