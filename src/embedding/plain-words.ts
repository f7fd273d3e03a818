import { unitVector } from './embedder';

/** What `training/concepts` learns from questions in plain words, each with the terms that code uses for its subject. */
export interface ConceptMap {
  /** The mean of the questions' vectors: what they share only by being questions. */
  mean: Float32Array;
  /** The rows of a linear map from a question's vector, minus the mean, to that of its terms. */
  rows: Float32Array[];
  /** Unit vectors, with the mean of all questions, or of all terms, subtracted first. */
  concepts: { question: Float32Array; terms: Float32Array }[];
}

export const DIMENSIONS = 384;
/** How much more the nearest questions count than the others. */
const SHARPNESS = 15;

export function dot(one: Float32Array, other: Float32Array): number {
  let sum = 0;
  for (let at = 0; at < one.length; at++) sum += (one[at] ?? 0) * (other[at] ?? 0);
  return sum;
}

export function addTo(sum: Float32Array, vector: Float32Array, weight: number): Float32Array {
  for (let at = 0; at < sum.length; at++) sum[at] = (sum[at] ?? 0) + weight * (vector[at] ?? 0);
  return sum;
}

/** The file holds 32-bit floats: the mean, the rows, then each concept's two vectors. */
export function conceptMapOf(bytes: Uint8Array): ConceptMap {
  const numbers = new Float32Array(new Uint8Array(bytes).buffer);
  const vectorAt = (at: number) => numbers.subarray(at * DIMENSIONS, (at + 1) * DIMENSIONS);
  const first = 1 + DIMENSIONS;
  return {
    mean: vectorAt(0),
    rows: Array.from({ length: DIMENSIONS }, (_, row) => vectorAt(1 + row)),
    concepts: Array.from({ length: (numbers.length / DIMENSIONS - first) / 2 }, (_, at) => ({
      question: vectorAt(first + 2 * at),
      terms: vectorAt(first + 2 * at + 1),
    })),
  };
}

/**
 * Moves a question's vector towards where the code's own words for it lie: by the linear map, and towards the terms of
 * the nearest known questions. The documents' vectors stay as they are. Only for the bundled model.
 */
export function inCodeWords(vector: Float32Array, { mean, rows, concepts }: ConceptMap): Float32Array {
  const question = unitVector(addTo(vector.slice(), mean, -1));
  const moved = unitVector(rows.map((row) => dot(row, question)));
  const weights = concepts.map((concept) => Math.exp(SHARPNESS * dot(concept.question, question)));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  concepts.forEach(({ terms }, at) => addTo(moved, terms, (weights[at] ?? 0) / total));
  return unitVector(moved);
}
