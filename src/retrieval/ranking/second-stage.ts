import type { IndexedFile, StoredChunk } from '../../store/records';
import { termWeightsOf } from './doubt';
import type { RankingInput, FirstStage } from './first-stage';
import { closeReader } from './signals/close-reading';
import { definitionReader } from './signals/definitions';
import { SIGNALS, type Signal } from './weights';

export interface Hit {
  chunk: StoredChunk;
  /** The weighted sum of `signals`, times `factor`. */
  score: number;
  signals: Partial<Record<Signal | 'reranker', number>>;
  factor: number;
}

/** Each signal is divided by its highest value among the candidates, but by no less than this. */
const SMALLEST_DIVISOR = { coverage: 0, pairs: 0, nameFit: 0, verbatim: 1, defines: 1 };

/** Scores the candidates again, with their text. `topics` has the `fileTopic` of their files, if that was read. */
export function secondStage(
  chunks: StoredChunk[],
  findings: RankingInput,
  first: FirstStage,
  topics?: Map<IndexedFile, number>,
): Hit[] {
  const termWeights = termWeightsOf(findings.words, findings.catalog);
  const termOfForm = new Map(findings.words.terms.flatMap(({ term, forms }) => forms.map((form) => [form, term])));
  const read = closeReader(termWeights.size > 0 ? findings.query.text : '', termWeights, termOfForm);
  const defines = definitionReader(findings.words.definers);
  const readings = chunks.map((chunk) => ({ ...read(chunk), defines: defines(chunk) }));
  const divisorOf = (name: keyof typeof SMALLEST_DIVISOR) =>
    readings.reduce((most, reading) => Math.max(most, reading[name]), SMALLEST_DIVISOR[name]);
  for (const name of Object.keys(SMALLEST_DIVISOR) as (keyof typeof SMALLEST_DIVISOR)[]) {
    const divisor = divisorOf(name) || 1;
    for (const reading of readings) reading[name] /= divisor;
  }
  const hits = chunks.map((chunk, at) => {
    const signals = { ...first.signalsOf(chunk), ...readings[at], fileTopic: topics?.get(chunk.file) ?? 0 };
    const factor = first.factorOf(chunk.file);
    const sum = SIGNALS.reduce((total, name) => total + (signals[name] ?? 0) * first.weights[name], 0);
    return { chunk, signals, factor, score: sum * factor };
  });
  return hits.sort((a, b) => b.score - a.score || a.chunk.id - b.chunk.id);
}
