import type { Reranker } from '../../embedding/local';
import { messageOf } from '../../text/errors';
import type { Ranking } from './rank';

/** A cross-encoder reads each passage with the query, which takes tens of milliseconds a passage. */
const RERANKED_HITS = 20;
const LONGEST_QUERY = 600;

/** Puts the best hits in the reranker's order. Each takes over the score of its new place. */
export async function reranked(ranking: Ranking, query: string, reranker: Reranker): Promise<Ranking> {
  const best = ranking.hits.slice(0, RERANKED_HITS);
  try {
    const texts = best.map(({ chunk }) => `${chunk.file.path}\n${chunk.searchText ?? chunk.text}`);
    const fits = await reranker.score(query.slice(0, LONGEST_QUERY), texts);
    const ordered = best.map((hit, at) => ({ hit, fit: fits[at] ?? 0 })).sort((a, b) => b.fit - a.fit);
    const hits = ordered.map(({ hit }, at) => {
      const score = best[at]?.score ?? 0;
      return { ...hit, score, signals: { ...hit.signals, reranker: (score - hit.score) / hit.factor } };
    });
    return {
      ...ranking,
      hits: [...hits, ...ranking.hits.slice(RERANKED_HITS)],
      weights: { ...ranking.weights, reranker: 1 },
    };
  } catch (error) {
    const notice = `The reranker was not used. ${messageOf(error)}. Correct its folder, or clear the setting.`;
    return { ...ranking, notices: [...ranking.notices, notice] };
  }
}
