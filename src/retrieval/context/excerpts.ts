// The context of what the graph does not know: prose, data, unparsed code, and passages with an exact phrase.
import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, StoredChunk } from '../../store/records';
import type { Passage } from '../../text/passage';
import { termsOf } from '../../text/words';
import { Basket, textOf, wholeChunk, type Excerpt } from './basket';

/** The leading hits are widened. The others are trimmed. */
const LEADING_HITS = 5;
const MAX_WIDENED_CHUNKS = 3;
const WIDENED_SHARE = 0.35;
/** Trimming drops the definitions at a chunk's ends that match the query less than this share of its best one. */
const KEPT_SHARE = 0.6;

/** The chunks of the largest function or section around the hit that is still small. */
function surroundings(chunk: StoredChunk): ChunkEntry[] {
  const spans = chunk.definitions.map(({ startLine, endLine }) =>
    chunk.file.chunks.filter((other) => other.endLine >= startLine && other.startLine <= endLine),
  );
  return spans.filter((span) => span.length <= MAX_WIDENED_CHUNKS).sort((a, b) => b.length - a.length)[0] ?? [chunk];
}

/** A chunk of several small definitions, without those at its ends that have little to do with the query. */
function trimmed(chunk: StoredChunk, termWeights: Map<string, number>): Excerpt {
  const worthOf = (excerpt: Excerpt) =>
    [...new Set(termsOf(textOf(excerpt)))].reduce((sum, term) => sum + (termWeights.get(term) ?? 0), 0);
  const inner = chunk.definitions
    .filter(({ startLine, endLine }) => startLine >= chunk.startLine && endLine <= chunk.endLine)
    .map(({ startLine, endLine }) => ({ chunk, startLine, endLine }));
  const scores = inner.map(worthOf);
  const kept = inner.filter((_, at) => (scores[at] ?? 0) >= KEPT_SHARE * Math.max(...scores));
  const startLine = Math.min(...kept.map((excerpt) => excerpt.startLine));
  const excerpt = { chunk, startLine, endLine: Math.max(...kept.map(({ endLine }) => endLine)) };
  // What matched may stand between the definitions.
  return inner.length > 1 && worthOf(excerpt) >= KEPT_SHARE * worthOf(wholeChunk(chunk)) ? excerpt : wholeChunk(chunk);
}

/** Fills the budget with the chunks, which are best first: the leading ones with their surroundings, then the others. */
export async function excerptsOf(
  chunks: StoredChunk[],
  termWeights: Map<string, number>,
  { budget, mayTrim }: { budget: number; mayTrim: boolean },
  catalog: Catalog,
): Promise<Passage[]> {
  const leading = chunks.slice(0, LEADING_HITS);
  const spans = await Promise.all(leading.map((chunk) => catalog.fetch(surroundings(chunk))));
  const basket = new Basket(budget);
  leading.forEach((chunk, at) => {
    // The hit is taken first, so that it leads where its surroundings stay passages of their own.
    const widened = [chunk, ...(spans[at] ?? []).filter(({ id }) => id !== chunk.id)];
    const taken = basket.take(widened.map(wholeChunk), budget * WIDENED_SHARE) || basket.take([wholeChunk(chunk)]);
    if (!taken && at === 0) basket.takeStart(trimmed(chunk, termWeights));
  });
  for (const chunk of chunks.slice(LEADING_HITS))
    basket.take([mayTrim ? trimmed(chunk, termWeights) : wholeChunk(chunk)]);
  return basket.passages();
}
