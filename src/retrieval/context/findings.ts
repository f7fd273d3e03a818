// Gathers, from a ranking, everything that is needed to choose the lines of a context.
import { graphRulesOf } from '../../chunking/languages';
import type { CodeGraph } from '../../graph/graph';
import type { SourceFile } from '../../graph/source-file';
import type { StoredChunk } from '../../store/records';
import { fileTestOf } from '../query/filters';
import type { Query } from '../query/query';
import type { Ranking } from '../ranking/rank';
import { FILE_SIGNALS } from '../ranking/weights';
import type { Intent } from './intent';
import { explore, type Neighbourhood } from './neighbourhood';
import type { QuestionTraits } from './signals';
import type { Similarities } from './similarities';
import { mentionsIn, subjectsOf, type Subject } from './subjects';
import { isPartOfLine, Units } from './units';

export interface ScoredChunk {
  chunk: StoredChunk;
  /** As a share of the best hit's score. */
  share: number;
}

export interface ContextFindings {
  question: string;
  graph: CodeGraph;
  units: Units;
  neighbourhood: Neighbourhood;
  subjects: Subject[];
  asking: QuestionTraits;
  /** Whether the query's filters let a file through. */
  admits: (file: SourceFile) => boolean;
}

/** Hits far below the best only distract a model. */
const MIN_SHARE_OF_BEST = 0.25;
const MAX_CODE_HITS = 60;
const MAX_TEST_HITS = 6;
const CROWDED_SHARE = 0.25;
/** An expert describes the very lines that they mean, so the file that those lie in counts for less. */
const FILE_DISCOUNT = 0.3;
/** Expertise rises from 0 to 1 as the question's longest sentence grows from the first word count to the second. */
const [FEW_WORDS, MANY_WORDS] = [14, 21];

/** The hits that are worth reading, best first, without copies. */
export function usefulHits({ hits }: Ranking): ScoredChunk[] {
  const best = hits[0]?.score ?? 0;
  const seen = new Set<string>();
  return hits
    .map(({ chunk, score }) => ({ chunk, share: best > 0 ? score / best : 1 }))
    .filter(({ chunk: { text }, share }) => share >= MIN_SHARE_OF_BEST && !seen.has(text) && seen.add(text));
}

/** Ranks again, with the signals that all chunks of a file share lowered by `discount`. */
function byChunkMoreThanFile(ranking: Ranking, discount: number): Ranking {
  const hits = ranking.hits.map((hit) => {
    const shared = FILE_SIGNALS.reduce((sum, name) => sum + (hit.signals[name] ?? 0) * (ranking.weights[name] ?? 0), 0);
    return { ...hit, score: hit.score - discount * hit.factor * shared };
  });
  return { ...ranking, hits: hits.sort((a, b) => b.score - a.score) };
}

/** Whether the graph knows the chunk's code. */
export const isParsedCode = (chunk: StoredChunk) =>
  chunk.file.category === 'code' && !!graphRulesOf(chunk.file.language) && !chunk.cell && !isPartOfLine(chunk);

/** The search functions that are needed while a context is assembled. */
export interface SearchAccess {
  rank(query: Query): Promise<Ranking>;
  similarities: Similarities;
}

/**
 * Docs and tests are written in everyday words, so they can crowd the code out of a ranking. When they do, this
 * searches again for code only. An expert's hits are left as they are: such a question may well be about a test.
 */
async function codeHits(query: Query, hits: ScoredChunk[], searching: SearchAccess): Promise<ScoredChunk[]> {
  const code = hits.filter(({ chunk }) => isParsedCode(chunk));
  const others = hits.slice(0, MAX_CODE_HITS).filter(({ chunk }) => chunk.file.role !== 'source');
  const isCrowded = others.length >= MAX_CODE_HITS * CROWDED_SHARE && expertiseOf(query) <= 0.5;
  if (!isCrowded || query.filters.some(({ name }) => name === 'kind')) return code;
  const filters = [...query.filters, { name: 'kind', value: 'code', negated: false }];
  const source = usefulHits(await searching.rank({ ...query, filters })).filter(({ chunk }) => isParsedCode(chunk));
  const tests = code.filter(({ chunk }) => chunk.file.role === 'test').slice(0, MAX_TEST_HITS);
  return [...source.slice(0, MAX_CODE_HITS - tests.length), ...tests];
}

export async function findingsFor(
  query: Query,
  intent: Intent,
  ranking: Ranking,
  graph: CodeGraph,
  searching: SearchAccess,
): Promise<ContextFindings> {
  const { test } = fileTestOf(query.filters);
  const admits = ({ path }: SourceFile) => {
    const file = graph.sources.catalog.byPath.get(path);
    return !test || (!!file && test(file));
  };
  const total = [...ranking.termWeights.values()].reduce((sum, worth) => sum + worth, 0) || 1;
  const termWeights = new Map([...ranking.termWeights].map(([term, worth]) => [term, worth / total]));
  const hits = usefulHits(byChunkMoreThanFile(ranking, FILE_DISCOUNT * expertiseOf(query)));
  const code = await codeHits(query, hits, searching);
  const best = Math.max(...code.map(({ share }) => share));
  const shares = new Map(code.map(({ chunk, share }) => [chunk.id, share / best]));
  const units = new Units(graph, { terms: termWeights, hits: shares, similarities: searching.similarities });
  await units.add(code.slice(0, MAX_CODE_HITS).map(({ chunk }) => chunk));

  const subjects = await subjectsOf(query, graph, ([symbol]) => admits(symbol.file));
  const named = new Map<number, number>();
  for (const { groups, certainty } of subjects) {
    const bodies = groups.flatMap((group) => group.filter((symbol, at) => at === 0 || !symbol.declarationOnly));
    for (const symbol of bodies.slice(0, MAX_CODE_HITS))
      named.set(units.of(symbol).id, certainty / Math.sqrt(groups.length));
  }
  const mentions = await mentionsIn(
    hits.filter(({ chunk }) => chunk.file.category === 'prose'),
    graph,
  );
  const mentioned = new Map(
    [...mentions].flatMap(([symbol, weight]) => (admits(symbol.file) ? [[units.of(symbol).id, weight]] : [])),
  );
  const neighbourhood = await explore(graph, units, { termWeights, named, mentioned }, admits);
  const asking = { list: intent.list, expertise: expertiseOf(query) };
  return { question: query.text, graph, units, neighbourhood, subjects, admits, asking };
}

/** An expert asks in one long, impersonal sentence, or pastes a report. A newcomer says what they did, and asks briefly. */
function expertiseOf({ text, shape }: Query): number {
  if (shape === 'report') return 1;
  if (/\b(?:I|[Mm]y|me|[Ww]e|our)\b/.test(text)) return 0;
  const longest = Math.max(...text.split(/[.?!] /).map((sentence) => sentence.split(/\s+/).length));
  return Math.max(0, Math.min(1, (longest - FEW_WORDS) / (MANY_WORDS - FEW_WORDS)));
}
