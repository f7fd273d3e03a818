import { setImmediate } from 'node:timers/promises';
import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, StoredChunk } from '../../store/records';
import type { Vectors } from '../../store/vector-table';
import { neighboursOf, NO_WORDS, wordEvidence, type WordEvidence } from './evidence';
import { fileTestOf } from '../query/filters';
import { fileLookupOf } from './file-lookup';
import { firstStage, type RankingInput, type FirstStage } from './first-stage';
import { relevantWithoutPhrases } from '../query/lookalikes';
import { withPhrases } from '../query/phrases';
import type { Query } from '../query/query';
import { doubtOf, fitOf, isWeak, termWeightsOf, type Fit } from './doubt';
import { fetchCandidates } from './recent-chunks';
import { secondStage, type Hit } from './second-stage';
import { topicSignal } from './signals/meaning';
import { versionFactors } from './versions';
import type { Situation } from './weights';

export interface Sources {
  catalog: Catalog;
  keywords: boolean;
  /** Skips reading the files' vectors, which the `fileTopic` signal needs. */
  quick?: boolean;
  meaning?: { vectors: Vectors; vector: Promise<Float32Array | undefined>; share: number; calibrated: boolean };
}

export interface Ranking {
  /** Best first. */
  hits: Hit[];
  weights: Hit['signals'];
  /** The weight of each term of the query, times its rarity. */
  termWeights: Map<string, number>;
  /** The query's vector, if it was embedded. */
  vector?: Float32Array;
  fit?: Fit;
  situation?: Situation;
  /** The query's words are probably not the code's, so others might find more. */
  unsure: boolean;
  /** Set for a quick ranking that may differ from the full one. */
  provisional?: boolean;
  weak: boolean;
  notices: string[];
}

/** From this doubt on, the candidates' files' vectors are worth reading. */
const DOUBT_TO_READ_TOPICS = 0.25;
const UNSURE_FROM = 0.5;
const MIN_CANDIDATES = 100;
/**
 * Keeps one file from taking all the candidates' places. Each further chunk of a file loses `CANDIDATE_SPREAD / count`
 * of its score: 5% where 100 candidates are wanted.
 */
const CANDIDATE_SPREAD = 5;

function bestCandidates(first: FirstStage, count: number): ChunkEntry[] {
  const scored = first.bestFiles(count).flatMap(({ chunks }) => {
    const matching = chunks.filter((chunk) => first.matches(chunk));
    // A file that matches only by its name is shown from its start.
    const own = (matching.length > 0 ? matching : chunks.slice(0, 1)).map((chunk) => ({
      chunk,
      score: first.scoreOf(chunk),
    }));
    return own
      .sort((a, b) => b.score - a.score)
      .map(({ chunk, score }, at) => ({ chunk, score: score * (1 - CANDIDATE_SPREAD / count) ** at }));
  });
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ chunk }) => chunk);
}

async function candidates(
  findings: RankingInput,
  first: FirstStage,
  count: number,
): Promise<{ chunks: StoredChunk[]; phraseNotice?: string }> {
  const { query, catalog, files } = findings;
  if (query.phrases.length === 0) return { chunks: await fetchCandidates(bestCandidates(first, count), catalog) };
  const all = files.flatMap(({ chunks }) => chunks);
  const chunks = await withPhrases(all, query.phrases, catalog, count, (chunk) => first.scoreOf(chunk));
  const quoted = query.phrases.map((phrase) => `"${phrase}"`).join(' and ');
  if (chunks.length > 0) {
    const others = bestCandidates(first, count).filter(({ id }) => !chunks.some((chunk) => chunk.id === id));
    const admitted = relevantWithoutPhrases(query, chunks, await catalog.fetch(others));
    const phraseNotice = admitted.length > 0 ? `Some passages lack ${quoted}, but fit the words around it.` : undefined;
    return { chunks: [...chunks, ...admitted], phraseNotice };
  }
  const phraseNotice = `No passage holds ${quoted}.`;
  const onlyPhrases =
    query.phrases.reduce((rest, phrase) => rest.replace(phrase, ''), query.written).search(/[\p{L}\p{N}]/u) < 0;
  if (onlyPhrases) return { chunks, phraseNotice: `${phraseNotice} Try it without the quotes.` };
  return {
    chunks: await fetchCandidates(bestCandidates(first, count), catalog),
    phraseNotice: `${phraseNotice} These fit the words best.`,
  };
}

function withForms(termWeights: Map<string, number>, { terms }: WordEvidence): Map<string, number> {
  const ofForms = terms.flatMap(({ term, forms }) => forms.map((form) => [form, termWeights.get(term) ?? 0] as const));
  return new Map([...ofForms, ...termWeights]);
}

/** Filter, ask the store, score everything roughly, then read the best closely. */
export async function rank(
  query: Query,
  { catalog, keywords, quick, meaning }: Sources,
  limit: number,
): Promise<Ranking> {
  const { test, problems } = fileTestOf(query.filters);
  const files = test ? catalog.files.filter(test) : catalog.files;
  const [words, neighbours = [], versionFactorOf] = await Promise.all([
    keywords ? wordEvidence(query, catalog) : NO_WORDS,
    meaning?.vector.then((vector) => vector && neighboursOf(vector, meaning.vectors, files)),
    versionFactors(query, catalog),
    // Builds the file lookup, if this is the catalog's first search, while the store and the model work.
    setImmediate().then(() => fileLookupOf(catalog)),
  ]);
  const nearest = meaning?.calibrated && meaning.share > 0.9 ? neighbours[0]?.similarity : undefined;
  const fit = { ...fitOf(query, words, catalog), nearest };
  const doubt = keywords ? doubtOf(query, fit) : 1;
  const vector = await meaning?.vector;
  const embeddedShare = meaning?.share ?? 0;
  const findings = { query, catalog, files, words, neighbours, embeddedShare, doubt, versionFactorOf };
  const first = firstStage(findings);
  const { chunks, phraseNotice } = await candidates(findings, first, Math.max(MIN_CANDIDATES, limit * 3));
  const wantsTopics = meaning && vector && doubt >= DOUBT_TO_READ_TOPICS;
  const topics =
    wantsTopics && !quick
      ? await topicSignal([...new Set(chunks.map(({ file }) => file))], vector, meaning.vectors)
      : undefined;
  const hits = secondStage(chunks, findings, first, topics);

  const termWeights = withForms(termWeightsOf(words, catalog), words);
  const asksForWords = keywords && words.terms.length > 0 && (query.phrases.length === 0 || phraseNotice !== undefined);
  const weak = hits.length === 0 || (asksForWords && isWeak(fit));
  const noFile = test && files.length === 0 ? ['No indexed file passes the filters.'] : [];
  const notices = [...problems, ...noFile, ...(phraseNotice ? [phraseNotice] : [])];
  const { weights, situation } = first;
  return {
    hits,
    weights,
    termWeights,
    vector,
    fit,
    situation,
    weak,
    unsure: weak || doubt >= UNSURE_FROM,
    provisional: wantsTopics && quick,
    notices,
  };
}
