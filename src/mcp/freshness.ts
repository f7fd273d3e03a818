import type { LiveIndex } from '../engine/index';
import { messageOf } from '../text/errors';

/** Clients give up on a call after 60 seconds, and the search itself needs some of them on a busy machine. */
const LONGEST_WAIT_MS = 15_000;
/** Once a wait for an update has timed out, later calls wait only this share of the time. */
const SHARE_WHEN_LATE = 0.1;

/**
 * Returns a function that brings the index up to date, as far as a client will wait. An agent searches right after it
 * edits, sooner than a file watcher reports, so each call looks at the files itself. The function resolves with what
 * the agent must be told if the index is still behind.
 */
export function refresherOf(index: LiveIndex, waitMs = LONGEST_WAIT_MS): () => Promise<string | undefined> {
  let isLate = false;
  return async () => {
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, isLate ? waitMs * SHARE_WHEN_LATE : waitMs, false).unref();
    });
    try {
      const updated = index.update().finally(() => (isLate = false));
      if (await Promise.race([updated.then(() => true), timeUp])) return undefined;
    } catch (error) {
      if ((await index.status()).chunks === 0) throw error;
      return `The index could not be updated, so this answer may be out of date. ${messageOf(error)}`;
    } finally {
      clearTimeout(timer);
    }
    isLate = true;
    const { phase, progress } = await index.status();
    const share = phase === 'keywords' && progress ? ` (${progress.done} of ${progress.total} files read)` : '';
    return `Indexing is not finished${share}. This answer covers only what is indexed so far; ask again later for the rest.`;
  };
}
