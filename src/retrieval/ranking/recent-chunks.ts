// One query's candidates are often the last one's, above all while somebody types.
import { LRUCache } from 'lru-cache';
import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, StoredChunk } from '../../store/records';

/** About 1,500 chunks. With their details and terms, they take ten bytes a character. */
const CACHED_CHARACTERS = 1_500_000;

/** One cache for all catalogs, so that its size does not grow with a server's repositories. */
const recent = new LRUCache<ChunkEntry, StoredChunk>({
  maxSize: CACHED_CHARACTERS,
  sizeCalculation: ({ text }) => text.length + 100,
});

/** Like `catalog.fetch`, but it reads only what was not read lately. */
export async function fetchCandidates(entries: ChunkEntry[], catalog: Catalog): Promise<StoredChunk[]> {
  const known = entries.map((entry) => recent.get(entry));
  const fetched = (await catalog.fetch(entries.filter((_, at) => !known[at]))).reverse();
  return entries.flatMap((entry, at) => {
    const chunk = known[at] ?? fetched.pop();
    recent.set(entry, chunk);
    return chunk ?? [];
  });
}
