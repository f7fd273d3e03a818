import type { Embedder } from '../embedding/embedder';
import type { Catalog } from '../store/catalog';
import type { KeyedVector } from '../store/vector-table';
import { embedChunks } from './meaning-pass';

/**
 * How many chunks are embedded again. It is more than one, since masking may have changed what a server is sent of a
 * chunk.
 */
export const SAMPLES = 3;
/** One model gives nearly the same vector on any hardware. Two models give unrelated ones. */
const MIN_SIMILARITY = 0.95;

/**
 * Whether this embedder is the model that made these vectors of the catalog's chunks. A server or a folder can hold
 * another model under the same name, and embedding a few chunks again is the only way to tell. Undefined if it can
 * embed none of them.
 */
export async function isSameModel(embedder: Embedder, rows: KeyedVector[], catalog: Catalog, signal: AbortSignal) {
  const stored = new Map(rows.slice(0, SAMPLES).map(({ key, vector }) => [key, vector]));
  const chunks = [...stored.keys()].flatMap((key) => catalog.chunks.find((chunk) => chunk.key === key) ?? []);
  const fresh = await embedChunks(chunks, { catalog, embedder, signal });
  if (fresh.length === 0 && chunks.length > 0) return undefined;
  return fresh.some(({ key, vector }) => {
    const old = stored.get(key);
    return (
      old?.length === vector.length &&
      old.reduce((sum, value, at) => sum + value * (vector[at] ?? 0), 0) > MIN_SIMILARITY
    );
  });
}
