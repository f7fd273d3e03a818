import { withLock } from '../store/lock';
import type { Store } from '../store/store';

/** Tidying a large table takes seconds, during which a save would have to wait. So it waits for a break in the edits. */
export const QUIET_MS = 20_000;

export interface Upkeep {
  /** Whether nobody is waiting for the index. If so, even tidying that is not urgent is done. */
  quiet: boolean;
  signal: AbortSignal;
  /** Files have changed and wait for the lock. */
  filesWaiting: () => boolean;
}

/** Tidies the chunk table when that is worth the time. */
export async function tidyIfDue({ chunks, directory }: Store, { quiet, signal, filesWaiting }: Upkeep): Promise<void> {
  const due = async () => {
    const level = await chunks.untidiness();
    return level === 'much' || (quiet && level === 'some') ? level : undefined;
  };
  if (!(await due())) return;
  await withLock(directory, 'keywords', { signal }, async (signal) => {
    const level = await due();
    if (level) await chunks.tidy(() => signal.aborted || (level === 'some' && filesWaiting()));
  });
}
