import { ModelError, type Fault } from './chat-model';
import type { RetryPolicy } from './retries';

/**
 * The faults that count as failures. A refused connection does not: it costs nothing to try again, and whoever has just
 * started the server should not have to wait.
 */
const COUNTED_FAULTS: Fault[] = ['busy', 'timeout', 'broken'];
const LONGEST_COOLDOWN_MS = 3_600_000;

/**
 * A circuit breaker. It blocks requests to a model for a while once the model keeps failing, or when its server asks
 * for that.
 */
export class CircuitBreaker {
  private failures = 0;
  private blockedUntil = 0;

  constructor(private readonly retryPolicy: RetryPolicy) {}

  check(name: string): void {
    const left = Math.ceil((this.blockedUntil - Date.now()) / 1000);
    if (left <= 0) return;
    throw new ModelError('busy', `${name} keeps failing, so it is left alone for another ${left} s. Ask again then.`);
  }

  succeeded(): void {
    this.failures = 0;
  }

  failed(error: unknown): void {
    if (!(error instanceof ModelError) || !COUNTED_FAULTS.includes(error.fault)) return;
    const cooldown = ++this.failures >= this.retryPolicy.failuresBeforeRest ? this.retryPolicy.rest : 0;
    this.blockedUntil = Date.now() + Math.min(Math.max(cooldown, error.retryAfterMs ?? 0), LONGEST_COOLDOWN_MS);
  }
}
