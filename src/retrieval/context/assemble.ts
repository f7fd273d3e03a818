import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, StoredChunk } from '../../store/records';
import type { Passage } from '../../text/passage';
import { termsOf } from '../../text/words';
import { fileTestOf } from '../query/filters';
import type { Query } from '../query/query';
import type { Ranking } from '../ranking/rank';
import { spreadOverFiles } from '../results';
import { FILE_SIGNALS } from '../ranking/weights';
import { Basket, textOf, whole, type Excerpt } from './basket';
import { usedDefinitions } from './used-definitions';

/** A model wants several chunks of the best file, where a person scanning a list does not. */
const FURTHER_HIT = 0.98;
/** Here the right lines matter more than the right file, so what a file's chunks share counts for less. */
const FILE_SIGNAL_DISCOUNT = 0.25;
/** Hits far below the best only distract a model. */
const LEAST_SCORE_SHARE = 0.3;
/** The leading hits are widened and have their definitions looked up. The others are trimmed. */
const LEADING_HITS = 5;
const MOST_WIDENED_CHUNKS = 3;
const WIDENED_SHARE = 0.35;
const DEFINITIONS_SHARE = 0.15;
/** Trimming drops the definitions at a chunk's ends that hold less than this share of what its best one holds. */
const KEPT_SHARE = 0.6;

function inContextOrder({ hits, weights }: Ranking): StoredChunk[] {
  const rescored = hits.map((hit) => {
    const shared = FILE_SIGNALS.reduce((sum, name) => sum + (hit.signals[name] ?? 0) * (weights[name] ?? 0), 0);
    return { ...hit, score: hit.score - shared * hit.factor * FILE_SIGNAL_DISCOUNT };
  });
  const spread = spreadOverFiles(
    rescored.sort((a, b) => b.score - a.score),
    FURTHER_HIT,
  );
  const least = (spread[0]?.score ?? 0) * LEAST_SCORE_SHARE;
  const seen = new Set<string>();
  const isFirstCopy = ({ text }: StoredChunk) => !seen.has(text) && seen.add(text);
  return spread.flatMap(({ chunk, score }) => (score >= least && isFirstCopy(chunk) ? chunk : []));
}

/** The chunks of the largest function or section around the hit that is still small. */
function surroundings(chunk: StoredChunk): ChunkEntry[] {
  const spans = chunk.definitions.map(({ startLine, endLine }) =>
    chunk.file.chunks.filter((other) => other.endLine >= startLine && other.startLine <= endLine),
  );
  return spans.filter((span) => span.length <= MOST_WIDENED_CHUNKS).sort((a, b) => b.length - a.length)[0] ?? [chunk];
}

/** A chunk of several small definitions, without those at its ends that have little to do with the query. */
function trimmed(chunk: StoredChunk, worths: Map<string, number>): Excerpt {
  const worthOf = (excerpt: Excerpt) =>
    [...new Set(termsOf(textOf(excerpt)))].reduce((sum, term) => sum + (worths.get(term) ?? 0), 0);
  const inner = chunk.definitions
    .filter(({ startLine, endLine }) => startLine >= chunk.startLine && endLine <= chunk.endLine)
    .map(({ startLine, endLine }) => ({ chunk, startLine, endLine }));
  const scores = inner.map(worthOf);
  const kept = inner.filter((_, at) => (scores[at] ?? 0) >= KEPT_SHARE * Math.max(...scores));
  const startLine = Math.min(...kept.map((excerpt) => excerpt.startLine));
  const excerpt = { chunk, startLine, endLine: Math.max(...kept.map(({ endLine }) => endLine)) };
  // What matched may stand between the definitions.
  return inner.length > 1 && worthOf(excerpt) >= KEPT_SHARE * worthOf(whole(chunk)) ? excerpt : whole(chunk);
}

/** Fills the budget: the leading hits with their surroundings, what they use, then the other hits, trimmed. */
export async function assembleContext(
  query: Query,
  ranking: Ranking,
  budget: number,
  catalog: Catalog,
): Promise<Passage[]> {
  const chunks = inContextOrder(ranking);
  const leading = chunks.slice(0, LEADING_HITS);
  const exact = query.phrases.length > 0;
  const [spans, definitions] = await Promise.all([
    Promise.all(leading.map((chunk) => catalog.fetch(surroundings(chunk)))),
    exact ? [] : usedDefinitions(leading, query.terms, catalog, fileTestOf(query.filters).test),
  ]);
  const basket = new Basket(budget);
  leading.forEach((chunk, at) => {
    const taken = basket.take((spans[at] ?? []).map(whole), budget * WIDENED_SHARE) || basket.take([whole(chunk)]);
    if (!taken && at === 0) basket.takeStart(trimmed(chunk, ranking.worths));
  });
  const floor = basket.left - budget * DEFINITIONS_SHARE;
  for (const excerpt of definitions) basket.take([excerpt], basket.left - floor);
  for (const chunk of chunks.slice(LEADING_HITS)) basket.take([exact ? whole(chunk) : trimmed(chunk, ranking.worths)]);
  return basket.passages();
}
