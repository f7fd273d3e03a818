import { digestOf, fullTextOf } from '../embedding/digest';
import type { Embedder } from '../embedding/embedder';
import type { Catalog } from '../store/catalog';
import type { KeySet } from '../store/key-set';
import type { ChunkEntry } from '../store/records';
import type { KeyedVector, VectorTable } from '../store/vector-table';
import type { FileRole } from '../text/file-role';
import { inGroups } from '../text/groups';
import { embeddableOf } from './file-rows';
import { inOrder } from './in-order';
import { maskedChunks } from './masked-chunks';

export interface MeaningPass {
  table: VectorTable;
  catalog: Catalog;
  embedder: Embedder;
  signal: AbortSignal;
  /**
   * Checked between batches. True if the files have changed, so the pass should save what it has and be planned again.
   */
  outdated: () => boolean;
  onProgress: (done: number) => void;
  /** Told of each chunk that the model cannot embed. The pass goes on without it. */
  onRefused?: (chunk: ChunkEntry, reason: string) => void;
}

const ROLE_ORDER: FileRole[] = ['source', 'docs', 'example', 'test', 'data', 'history', 'vendored'];
const CHUNKS_PER_BATCH = 128;
/** The time from the end of one save to the next. A crash loses about this much work. */
const SAVE_EVERY_MS = 3000;
/**
 * The vectors are indexed when the pass ends. With less time left than this, indexing them earlier is not worth the
 * time.
 */
const NEARLY_DONE_MS = 30_000;

/** One chunk for each missing vector, in the order in which they matter. */
export function chunksToEmbed(catalog: Catalog, embedded: KeySet): ChunkEntry[] {
  const missing = new Map<number, ChunkEntry>();
  const waiting = catalog.chunks.filter((_, id) => !embedded.has(catalog.keys[id] ?? 0));
  for (const chunk of waiting.sort((a, b) => ROLE_ORDER.indexOf(a.file.role) - ROLE_ORDER.indexOf(b.file.role))) {
    if (!missing.has(chunk.key)) missing.set(chunk.key, chunk);
  }
  return [...missing.values()];
}

export async function embedChunks(
  entries: ChunkEntry[],
  { catalog, embedder, signal, onRefused }: Pick<MeaningPass, 'catalog' | 'embedder' | 'signal' | 'onRefused'>,
): Promise<KeyedVector[]> {
  const inputOf = embedder.input === 'digest' ? digestOf : fullTextOf;
  const stored = await catalog.fetch(entries);
  const chunks = embedder.isServer ? await maskedChunks(stored, catalog) : stored;
  const texts = chunks.map((chunk) => inputOf(embeddableOf(chunk.file, chunk)));
  const vectors = await embedder.embedDocuments(texts, signal);
  return entries.flatMap((chunk, at) => {
    const vector = vectors[at] ?? new Float32Array();
    if (!(vector instanceof Error)) return { key: chunk.key, vector };
    onRefused?.(chunk, vector.message);
    return [];
  });
}

export async function runMeaningPass(chunks: ChunkEntry[], pass: MeaningPass): Promise<void> {
  const batches = inGroups(chunks, CHUNKS_PER_BATCH);
  const unsaved: KeyedVector[] = [];
  const startedAt = Date.now();
  let savedAt = startedAt;
  let done = 0;
  // Stops the batches that were started ahead when the pass ends early.
  const ended = new AbortController();
  const signal = AbortSignal.any([pass.signal, ended.signal]);
  const save = () => pass.table.add(unsaved.splice(0));
  // The workers go on while a save, and the tidying after it, are under way.
  let saving = Promise.resolve();
  try {
    for await (const vectors of inOrder(batches, 2, (batch) => embedChunks(batch, { ...pass, signal }))) {
      unsaved.push(...vectors);
      pass.onProgress((done += vectors.length));
      signal.throwIfAborted();
      if (pass.outdated()) break;
      if (Date.now() - savedAt < SAVE_EVERY_MS) continue;
      savedAt = Infinity;
      saving = save().then(async () => {
        const msLeft = ((Date.now() - startedAt) * (chunks.length - done)) / done;
        if (msLeft > NEARLY_DONE_MS) await pass.table.tidy({ passRunning: true });
        savedAt = Date.now();
      });
      saving.catch((error: unknown) => ended.abort(error));
    }
  } finally {
    ended.abort();
    await saving.catch(() => undefined);
    await save();
  }
  await saving;
}
