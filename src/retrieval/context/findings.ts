// From a ranking to all that the choice of a context rests on.
import { graphRulesOf } from '../../chunking/languages';
import type { CodeGraph } from '../../graph/graph';
import type { SourceFile } from '../../graph/source-file';
import type { StoredChunk } from '../../store/records';
import { fileTestOf } from '../query/filters';
import type { Query } from '../query/query';
import type { Ranking } from '../ranking/rank';
import type { Intent } from './intent';
import { explore, type Neighbourhood } from './neighbourhood';
import type { Asking } from './signals';
import { subjectsOf, type Subject } from './subjects';
import { isPartOfLine, Units } from './units';

export interface ScoredChunk {
  chunk: StoredChunk;
  /** As a share of the best hit's score. */
  share: number;
}

export interface Findings {
  question: string;
  graph: CodeGraph;
  units: Units;
  neighbourhood: Neighbourhood;
  subjects: Subject[];
  asking: Asking;
  /** Whether the query's filters let a file through. */
  admits: (file: SourceFile) => boolean;
}

/** Hits far below the best only distract a model. */
const LEAST_SHARE = 0.25;
const MOST_CODE_HITS = 60;
/** Between so many words, a sentence becomes an expert's. */
const [FEW_WORDS, MANY_WORDS] = [14, 21];

/** The hits that are worth reading, best first, without copies. */
export function usefulHits({ hits }: Ranking): ScoredChunk[] {
  const best = hits[0]?.score ?? 0;
  const seen = new Set<string>();
  return hits
    .map(({ chunk, score }) => ({ chunk, share: best > 0 ? score / best : 1 }))
    .filter(({ chunk: { text }, share }) => share >= LEAST_SHARE && !seen.has(text) && seen.add(text));
}

/** Whether the graph knows the chunk's code. */
export const isParsedCode = (chunk: StoredChunk) =>
  chunk.file.category === 'code' && !!graphRulesOf(chunk.file.language) && !chunk.cell && !isPartOfLine(chunk);

/** `code` are the hits in parsed code. */
export async function findingsFor(
  query: Query,
  intent: Intent,
  ranking: Ranking,
  code: ScoredChunk[],
  graph: CodeGraph,
): Promise<Findings> {
  const { test } = fileTestOf(query.filters);
  const admits = ({ path }: SourceFile) => {
    const file = graph.sources.catalog.byPath.get(path);
    return !test || (!!file && test(file));
  };
  const total = [...ranking.worths.values()].reduce((sum, worth) => sum + worth, 0) || 1;
  const worths = new Map([...ranking.worths].map(([term, worth]) => [term, worth / total]));
  const best = code[0]?.share ?? 1;
  const units = new Units(graph, worths, new Map(code.map(({ chunk, share }) => [chunk.id, share / best])));
  await units.add(code.slice(0, MOST_CODE_HITS).map(({ chunk }) => chunk));

  const subjects = await subjectsOf(query, graph, ([symbol]) => admits(symbol.file));
  const named = new Map<number, number>();
  for (const { groups, certainty } of subjects) {
    const bodies = groups.flatMap((group) => group.filter((symbol, at) => at === 0 || !symbol.declarationOnly));
    for (const symbol of bodies.slice(0, MOST_CODE_HITS))
      named.set(units.of(symbol).id, certainty / Math.sqrt(groups.length));
  }
  const neighbourhood = await explore(graph, units, { worths, named }, admits);
  return {
    question: query.text,
    graph,
    units,
    neighbourhood,
    subjects,
    admits,
    asking: { list: intent.list, expertise: expertiseOf(query) },
  };
}

/** An expert asks in one long, impersonal sentence, or pastes a report. A newcomer says what they did, and asks briefly. */
function expertiseOf({ text, shape }: Query): number {
  if (shape === 'report') return 1;
  if (/\b(?:I|[Mm]y|me|[Ww]e|our)\b/.test(text)) return 0;
  const longest = Math.max(...text.split(/[.?!] /).map((sentence) => sentence.split(/\s+/).length));
  return Math.max(0, Math.min(1, (longest - FEW_WORDS) / (MANY_WORDS - FEW_WORDS)));
}
