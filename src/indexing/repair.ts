import { withLock } from '../store/lock';
import { StoreFault } from '../store/fault';

export interface Repair {
  directory: string;
  signal: AbortSignal;
  /** A damaged table is gone; what it held must be made again. */
  onDiscard: (fault: StoreFault) => Promise<void> | void;
}

const MAX_ATTEMPTS = 8;

/**
 * Runs `work`, which must not be called with a lock held. A reader also fails when a writer compacts under it, so a
 * table counts as damaged only when it fails twice with no write in between.
 */
export async function withRepair<Result>(work: () => Promise<Result>, repair: Repair): Promise<Result> {
  const { directory, signal, onDiscard } = repair;
  const discarded = new Set<unknown>();
  let failedAt: string | undefined;
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (fault) {
      if (!(fault instanceof StoreFault) || fault.isTransient || signal.aborted || attempt === MAX_ATTEMPTS)
        throw fault;
      const { table } = fault;
      const state = await table.state();
      if (state === failedAt) {
        if (discarded.has(table)) throw fault;
        await withLock(directory, table.lock, { signal }, async () => {
          if ((await table.state()) !== state) return;
          await table.discard();
          discarded.add(table);
        });
        if (discarded.has(table)) await onDiscard(fault);
      }
      failedAt = state;
    }
  }
}
