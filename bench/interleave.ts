// A shared machine's speed drifts by a fifth within a minute, so a baseline that is timed after the product says little.
import { setTimeout as sleep } from 'node:timers/promises';
import { SLICES, type Baseline } from './baselines';
import { timed } from './statistics';
import { childrenOf } from './usage';

/** About what the meaning pass takes, on all cores together. It only spaces the slices. */
const CORE_MS_A_CHUNK = 4;

/**
 * Until `work` is done, stops the engine and its workers now and then to time a slice of each baseline. Returns for
 * how long they stood still. Where processes cannot be listed, it only waits.
 */
export async function interleave(pid: string, work: Promise<void>, chunksACore: number, baselines: Baseline[]) {
  const done = work.then(() => true);
  let stoppedMs = 0;
  while (!(await Promise.race([done, sleep((chunksACore * CORE_MS_A_CHUNK) / SLICES, false)]))) {
    const workers = childrenOf(pid);
    if (workers.length === 0) continue;
    const signal = (name: string) => {
      for (const each of [pid, ...workers])
        if (each === pid || childrenOf(pid).includes(each)) process.kill(Number(each), name);
    };
    signal('SIGSTOP');
    stoppedMs += await timed(async () => {
      for (const baseline of baselines) await baseline.slice();
    }).finally(() => signal('SIGCONT'));
  }
  return stoppedMs;
}
