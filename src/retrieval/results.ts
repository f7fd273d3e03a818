import type { StoredChunk } from '../store/records';
import { partOf, type Passage } from '../text/passage';
import { termsOf } from '../text/words';
import { holdsPhrase } from './query/phrases';
import type { Query, Shape } from './query/query';
import type { Ranking } from './ranking/rank';
import type { SearchResult } from './replies';
import type { Hit } from './ranking/second-stage';

/**
 * A list is for choosing where to look, so each further hit in a file counts for this much of the one before. The
 * factor is higher for a name, because the user also wants its uses in the file that defines it.
 */
export const SAME_FILE_DECAY: Record<Shape, number> = { symbol: 0.6, words: 0.4, question: 0.4, report: 0.4 };

export function spreadOverFiles(hits: Hit[], decay: number): Hit[] {
  const seen = new Map<string, number>();
  const damped = hits.map((hit) => {
    const before = seen.get(hit.chunk.file.path) ?? 0;
    seen.set(hit.chunk.file.path, before + 1);
    return { ...hit, score: hit.score * decay ** before, factor: hit.factor * decay ** before };
  });
  return damped.sort((a, b) => b.score - a.score);
}

export function passageOf(chunk: StoredChunk): Passage {
  const { file, startLine, endLine, text } = chunk;
  return { path: file.path, startLine, endLine, text, ...partOf(chunk) };
}

function bestLine(chunk: StoredChunk, query: Query, termWeights: Map<string, number>): number {
  const certainties = new Map(query.names.map(({ name, certainty }) => [name, certainty]));
  const named = new Map(chunk.definitions.map(({ name, line }) => [line, certainties.get(name) ?? 0]));
  const placesInFile = query.places.filter(({ path }) =>
    chunk.file.path.endsWith(path.slice(path.lastIndexOf('/') + 1)),
  );
  const scores = chunk.text.split('\n').map((text, at) => {
    const line = chunk.startLine + at;
    if (query.phrases.some((phrase) => holdsPhrase(text, phrase)) || placesInFile.some((place) => place.line === line))
      return 2e6;
    const words = [...new Set(termsOf(text))].reduce((sum, term) => sum + (termWeights.get(term) ?? 0), 0);
    const certainty = named.get(line);
    if (certainty) return 1e6 * certainty + words;
    // With equal words, or none, a definition says more than a comment.
    return named.has(line) ? words * 1.5 + 0.01 : words;
  });
  return chunk.startLine + scores.indexOf(Math.max(...scores));
}

const rounded = (value: number) => Math.round(value * 1e4) / 1e4;

export function resultOf(hit: Hit, query: Query, { weights, termWeights }: Ranking, explain: boolean): SearchResult {
  const { chunk, score, factor } = hit;
  const line = bestLine(chunk, query, termWeights);
  const innermost = chunk.definitions.findLast(({ startLine, endLine }) => startLine <= line && line <= endLine);
  const parts = Object.entries(hit.signals).map(([name, value]): [string, number] => [
    name,
    rounded(value * (weights[name as keyof Hit['signals']] ?? 0) * factor),
  ]);
  return {
    ...passageOf(chunk),
    score: rounded(score),
    line,
    ...(innermost && { symbol: { name: innermost.name, kind: innermost.kind, container: innermost.container } }),
    ...(explain && { signals: Object.fromEntries(parts.filter(([, part]) => part !== 0)) }),
  };
}
