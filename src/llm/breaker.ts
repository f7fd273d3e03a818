import { ModelError, type Fault } from './chat-model';
import type { Patience } from './patience';

/** A refused connection costs nothing to try again, and whoever has just started the server should not have to wait. */
const COUNTED: Fault[] = ['busy', 'timeout', 'broken'];
const LONGEST_REST_MS = 3_600_000;

/** Leaves a model alone for a while once it keeps failing, or when its server asks for that. */
export class Breaker {
  private failures = 0;
  private restsUntil = 0;

  constructor(private readonly patience: Patience) {}

  check(name: string): void {
    const left = Math.ceil((this.restsUntil - Date.now()) / 1000);
    if (left <= 0) return;
    throw new ModelError('busy', `${name} keeps failing, so it is left alone for another ${left} s. Ask again then.`);
  }

  succeeded(): void {
    this.failures = 0;
  }

  failed(error: unknown): void {
    if (!(error instanceof ModelError) || !COUNTED.includes(error.fault)) return;
    const rest = ++this.failures >= this.patience.failuresBeforeRest ? this.patience.rest : 0;
    this.restsUntil = Date.now() + Math.min(Math.max(rest, error.retryAfterMs ?? 0), LONGEST_REST_MS);
  }
}
