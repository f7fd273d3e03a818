import type { Catalog } from '../store/catalog';
import type { ChunkTable } from '../store/chunk-table';
import type { FileRows } from '../store/records';
import type { Skipped } from '../workspace/workspace';
import type { Changes } from './changes';
import { skippedRows } from './file-rows';
import { inOrder } from './in-order';
import type { Parsers } from './parsers';

export interface KeywordPass {
  table: ChunkTable;
  /** The table as the pass finds it. */
  catalog: Catalog;
  parsers: Parsers;
  signal: AbortSignal;
  onProgress: (done: number, total: number) => void;
}

const FILES_AHEAD = 256;
/** The first batch is small, so that the first hits come at once; later ones are larger, since a commit has a cost. */
const FIRST_BATCH_CHUNKS = 500;
const LARGEST_BATCH_CHUNKS = 4000;

/** Brings the chunk table in step with the changes. Returns the files that could not be read for a reason that may go away. */
export async function runKeywordPass(changes: Changes, pass: KeywordPass): Promise<Skipped[]> {
  const { table, catalog, parsers, signal, onProgress } = pass;
  const unreadable: Skipped[] = [];
  let batch = { removed: [...changes.gone], added: [] as FileRows[], chunks: 0 };
  let batchLimit = FIRST_BATCH_CHUNKS;
  let done = 0;

  const parsed = inOrder(changes.stale, FILES_AHEAD, async (file) => ({
    file,
    result: await parsers.run(file, signal),
  }));
  for await (const { file, result } of parsed) {
    signal.throwIfAborted();
    onProgress(++done, changes.stale.length);
    if (result.outcome === 'skipped' && result.isTransient) {
      unreadable.push({ path: file.path, reason: result.reason });
      continue;
    }
    if (catalog.byPath.has(file.path)) batch.removed.push(file.path);
    if (result.outcome === 'skipped') batch.added.push(skippedRows(file, result.reason));
    if (result.outcome === 'chunked') {
      batch.added.push(result.rows);
      batch.chunks += result.rows.chunks.length;
    }
    if (batch.chunks >= batchLimit) {
      await table.replace(batch.removed, batch.added);
      batch = { removed: [], added: [], chunks: 0 };
      batchLimit = Math.min(batchLimit * 2, LARGEST_BATCH_CHUNKS);
    }
  }
  if (batch.removed.length + batch.added.length > 0) await table.replace(batch.removed, batch.added);
  return unreadable;
}
