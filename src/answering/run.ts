import { untilAborted } from '../llm/until-aborted';
import { emptyAnswer, type Trace } from './answer';
import type { AnswerCache } from './model/answer-cache';
import type { AnswerSettings } from './assistant';
import type { CurrentFiles } from './gather/current-files';
import type { TokenLedger } from './model/token-ledger';

/** What all stages of one answer share. */
export class Run {
  readonly trace: Trace = emptyAnswer().trace;

  constructor(
    readonly files: CurrentFiles,
    readonly settings: AnswerSettings,
    readonly ledger: TokenLedger,
    readonly cache: AnswerCache,
    readonly signal: AbortSignal,
  ) {}

  /** Starts the clock of a stage, and returns the function that stops it. */
  time(name: string): () => void {
    const start = performance.now();
    return () => this.trace.stages.push({ name, ms: Math.round(performance.now() - start) });
  }

  /** Times the work, and rejects on Stop even if the work cannot be cancelled, as while a consent dialog is open. */
  stage<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const done = this.time(name);
    return untilAborted(work, this.signal).finally(done);
  }
}
