import { addTo } from '../../embedding/plain-words';
import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, IndexedFile } from '../../store/records';
import type { Neighbour } from '../../store/vector-table';
import type { WordEvidence } from './evidence';
import type { Query } from '../query/query';
import { roleFactorsOf } from './roles';
import { meaningSignals } from './signals/meaning';
import { pathSignals } from './signals/paths';
import { placeSignals } from './signals/places';
import { at, bestIn, placesOfBest, scoresFor, type Scores } from './signals/scores';
import { linkSignal } from './signals/links';
import { wordSignals } from './signals/words';
import { fileLookupOf } from './file-lookup';
import { weightsOf, type Signal, type Situation, type Weights } from './weights';

export interface RankingInput {
  query: Query;
  catalog: Catalog;
  /** The files that pass the filters. */
  files: IndexedFile[];
  words: WordEvidence;
  neighbours: Neighbour[];
  embeddedShare: number;
  doubt: number;
  versionFactorOf: (file: IndexedFile) => number;
}

export interface FirstStage {
  situation: Situation;
  weights: Weights;
  /** The best of the files with any sign of fitting, best first. */
  bestFiles(count: number): IndexedFile[];
  /** Whether the chunk itself shows any such sign. */
  matches(chunk: ChunkEntry): boolean;
  scoreOf(chunk: ChunkEntry): number;
  signalsOf(chunk: ChunkEntry): Partial<Weights>;
  factorOf(file: IndexedFile): number;
}

/** A row for each signal. Multiplied by `scale`, the signal's best score is 1. */
type SignalTable = { name: Signal; scores: Scores; scale: number }[];

/** So many of the best files decide whether the weights for prose apply, and whose imports count. */
const LEADING_FILES = 10;
/** A query that is one name wants files with that name in them, even tests. Other files keep this share of their score. */
const MISSING_SYMBOL_FACTOR = 0.2;
/** For these signals a best value below 1 is meaningful, as for a name that many files define, so it is kept. */
const NEVER_SCALED_UP: Signal[] = ['defines', 'mentioned', 'frame'];

/** `highest` looks only at what the filters leave. Signals that found nothing are dropped. */
function tableOf(signals: Partial<Record<Signal, Scores>>, highest: (scores: Scores) => number): SignalTable {
  return (Object.entries(signals) as [Signal, Scores][]).flatMap(([name, scores]) => {
    const best = highest(scores);
    return best > 0 ? { name, scores, scale: 1 / (NEVER_SCALED_UP.includes(name) ? Math.max(1, best) : best) } : [];
  });
}

function weighted(table: SignalTable, weights: Weights, all: unknown[]): Scores {
  const total = scoresFor(all);
  for (const { name, scores, scale } of table) addTo(total, scores, weights[name] * scale);
  return total;
}

const valuesAt = (table: SignalTable, id: number) =>
  table.map(({ name, scores, scale }) => [name, at(scores, id) * scale] as const);

function filesWithRarestTerm({ terms }: WordEvidence): Set<IndexedFile> | undefined {
  const found = terms.map(({ body }) => body.chunks).filter((chunks) => chunks.length > 0);
  const [rarest] = found.sort((a, b) => a.length - b.length);
  return rarest && new Set(rarest.map(({ file }) => file));
}

/** Scores every chunk on what the indexes say, without reading any text. */
export function firstStage(findings: RankingInput): FirstStage {
  const { query, catalog, files, words, neighbours, embeddedShare, doubt, versionFactorOf } = findings;
  const fromWords = wordSignals(words, catalog);
  const { mentioned, frame } = placeSignals(words.terms.length > 0 ? query.places : [], catalog);
  const { meaning, fileMeaning } = meaningSignals(neighbours, catalog);
  const paths = pathSignals(words, catalog);
  const { priors, chunkStarts } = fileLookupOf(catalog);
  const bestChunkOf = (scores: Scores, id: number) => bestIn(scores, chunkStarts[id] ?? 0, chunkStarts[id + 1] ?? 0);
  const bestOver = (scoreOf: (scores: Scores, fileId: number) => number) => (scores: Scores) =>
    files === catalog.files
      ? bestIn(scores, 0, scores.length)
      : files.reduce((best, { id }) => Math.max(best, scoreOf(scores, id)), 0);
  const bestFile = bestOver(at);
  const chunkTable = tableOf({ ...fromWords.chunk, frame, meaning }, bestOver(bestChunkOf));
  const fileTable = tableOf({ ...fromWords.file, ...paths, mentioned, fileMeaning, ...priors }, bestFile);

  const roleFactors = roleFactorsOf(query);
  const isNamed = (id: number) => at(paths.fileName, id) + at(mentioned, id) > 0;
  const holders = query.shape === 'symbol' ? filesWithRarestTerm(words) : undefined;
  function factorOf(file: IndexedFile): number {
    // A file that the query gives by its path is wanted, whatever its role.
    const role = Math.max(
      roleFactors[file.role] * versionFactorOf(file),
      query.shape === 'report' ? 0 : at(mentioned, file.id),
    );
    return !holders || holders.has(file) || isNamed(file.id) ? role : role * MISSING_SYMBOL_FACTOR;
  }

  // Zero for a file that the filters leave out.
  const factors = new Float64Array(catalog.files.length);
  for (const file of files) factors[file.id] = factorOf(file);

  function scoreAll(weights: Weights) {
    const [own, shared] = [weighted(chunkTable, weights, catalog.chunks), weighted(fileTable, weights, catalog.files)];
    const totals = factors.map((factor, id) => {
      const best = bestChunkOf(own, id);
      return factor > 0 && (best > 0 || isNamed(id) || !query.text) ? (best + at(shared, id)) * factor : -Infinity;
    });
    const bestFiles = (count: number) =>
      placesOfBest(totals, count).map((id) => ({ file: catalog.files[id] as IndexedFile, score: totals[id] ?? 0 }));
    return { own, shared, bestFiles };
  }

  const asCode = { shape: query.shape, doubt, prose: 0, embedded: embeddedShare };
  const leaders = scoreAll(weightsOf(asCode)).bestFiles(LEADING_FILES);
  const proseShare = leaders.filter(({ file }) => file.category === 'prose').length / (leaders.length || 1);
  const situation = { ...asCode, prose: query.shape === 'symbol' ? 0 : proseShare ** 2 };
  const weights = weightsOf(situation);
  fileTable.push(...tableOf({ links: linkSignal(leaders, catalog) }, bestFile));
  const { own, shared, bestFiles } = scoreAll(weights);
  return {
    situation,
    weights,
    factorOf,
    bestFiles: (count) => bestFiles(count).map(({ file }) => file),
    matches: ({ id }) => at(own, id) > 0,
    scoreOf: ({ id, file }) => (at(own, id) + at(shared, file.id)) * factorOf(file),
    signalsOf: ({ id, file }) => Object.fromEntries([...valuesAt(chunkTable, id), ...valuesAt(fileTable, file.id)]),
  };
}
