import type { IndexedFile } from '../../../store/records';

/** One number for each chunk, or for each file, of the catalog, by its id. */
export type Scores = Float32Array;

export const scoresFor = (items: unknown[]): Scores => new Float32Array(items.length);

export const at = (scores: Scores, id: number) => scores[id] ?? 0;

/** Returns the new score. */
export function add(scores: Scores, id: number, value: number): number {
  scores[id] = (scores[id] ?? 0) + value;
  return scores[id];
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

export function bestIn(scores: Scores, from: number, to: number): number {
  let best = 0;
  for (let id = from; id < to; id++) if ((scores[id] ?? 0) > best) best = scores[id] ?? 0;
  return best;
}

/** The places of the `count` highest scores, highest first. Minus infinity stands for no score. */
export function placesOfBest(scores: Float64Array, count: number): number[] {
  const byScore = (a: number, b: number) => (scores[b] ?? 0) - (scores[a] ?? 0);
  let best: number[] = [];
  let least = -Infinity;
  for (let at = 0; at < scores.length; at++) {
    if ((scores[at] ?? 0) <= least || best.push(at) < 2 * count) continue;
    best = best.sort(byScore).slice(0, count);
    least = scores[best.at(-1) ?? 0] ?? 0;
  }
  return best.sort(byScore).slice(0, count);
}
