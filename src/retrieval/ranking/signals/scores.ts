import type { IndexedFile } from '../../../store/records';

/** One number for each chunk, or for each file, of the catalog, by its id. */
export type Scores = Float32Array;

export const scoresFor = (items: unknown[]): Scores => new Float32Array(items.length);

export const at = (scores: Scores, id: number) => scores[id] ?? 0;

export function add(scores: Scores, id: number, value: number): void {
  scores[id] = at(scores, id) + value;
}

export function raise(scores: Scores, id: number, value: number): void {
  if (value > at(scores, id)) scores[id] = value;
}

/** BM25's inverse document frequency, as LanceDB has it. */
export const rarity = (count: number, total: number) => Math.log(1 + (total - count + 0.5) / (count + 0.5));

export function scoresBy(files: IndexedFile[], scoreOf: (file: IndexedFile) => number): Scores {
  const scores = scoresFor(files);
  for (const file of files) scores[file.id] = scoreOf(file);
  return scores;
}

/** A file's chunks have consecutive ids, which is much quicker to use than to visit them. */
export const firstChunkOf = (file: IndexedFile) => file.chunks[0]?.id ?? 0;

export function bestIn(scores: Scores, from: number, count: number): number {
  let best = 0;
  for (let id = from; id < from + count; id++) if (at(scores, id) > best) best = at(scores, id);
  return best;
}

/** The `count` best, best first. Numbers sort much faster than objects, so only those that make the cut are sorted. */
export function bestOf<Item extends { score: number }>(items: Item[], count: number): Item[] {
  const least = new Float64Array(items.map(({ score }) => score)).sort().at(-count) ?? -Infinity;
  return items
    .filter(({ score }) => score >= least)
    .sort((a, b) => b.score - a.score)
    .slice(0, count);
}
