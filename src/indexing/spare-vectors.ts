import type { KeySet } from '../store/key-set';
import type { Manifest } from '../store/manifest';

/** How long the size of a larger branch is remembered. */
const PEAK_LASTS_MS = 14 * 86_400_000;
/** Changes to more files than this are taken for a branch switch. */
const LARGEST_EDIT = 5;

export function newPeak(peak: Manifest['peak'], chunks: number): Manifest['peak'] {
  return peak && peak.chunks >= chunks && Date.now() - peak.time < PEAK_LASTS_MS ? peak : { chunks, time: Date.now() };
}

/**
 * Chooses which unused vectors to delete. Some are kept, so that switching back to a branch needs no embedding: enough
 * for a whole other branch after a switch, and half as many after an edit. The newest are deleted first, since they are
 * what edits leave behind.
 */
export function vectorsToDrop(stored: KeySet, live: KeySet, peakChunks: number, changedFiles: number): number[] {
  const room = peakChunks * (changedFiles > LARGEST_EDIT ? 2 : 1.5) - live.size;
  const spare = [...stored.all.filter((key) => !live.has(key))];
  return spare.length > room ? spare.slice(Math.floor(room * 0.75)) : [];
}
