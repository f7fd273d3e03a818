import path from 'node:path';
import { OUT_OF_MEMORY } from '../workers/memory';
import { JobFailure, Pool } from '../workers/pool';
import { LIMITS, megabytes } from '../workspace/limits';
import type { ChunkJob, ChunkResult, ChunkWorkerData } from './chunk-worker';

/** Far above what the largest allowed PDF takes. The chunker has its own, much shorter limit for a parse. */
const TIMEOUT_MS = 90_000;
/** WebAssembly memory never shrinks, so idle workers are ended. */
const IDLE_MS = 1000;

export interface Parsers {
  run(job: ChunkJob, signal?: AbortSignal): Promise<ChunkResult>;
  close(): Promise<void>;
}

/** Reads and chunks files on workers. A file that crashes or hangs one is set aside until it changes. */
export function startParsers(
  data: ChunkWorkerData,
  threads: number,
  lowPriority: boolean,
  hangMs = TIMEOUT_MS,
): Parsers {
  const script = path.join(data.assets, 'chunk-worker.js');
  const options = { script, data, size: threads, lowPriority, timeoutMs: hangMs, idleMs: IDLE_MS };
  const pool = new Pool<ChunkJob, ChunkResult>(options);
  const tooMuchMemory = `too large: reading it takes over the limit of ${megabytes(data.memoryBytes ?? LIMITS.memoryBytes)} of memory`;
  return {
    run: (job, signal) =>
      pool.run(job, signal).catch((error: unknown) => {
        if (!(error instanceof JobFailure)) throw error;
        if (error.message === OUT_OF_MEMORY) return { outcome: 'skipped', reason: tooMuchMemory };
        return { outcome: 'skipped', reason: `set aside: its parser failed (${error.message})` };
      }),
    close: () => pool.close(),
  };
}
