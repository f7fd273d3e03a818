import { dot } from '../../embedding/plain-words';
import type { Vectors } from '../../store/vector-table';

/** By key, the cosine of each stored vector with the query's. */
export type Similarities = (keys: number[]) => Promise<Map<number, number>>;

export function similaritiesTo(query: Float32Array | undefined, vectors: Vectors | undefined): Similarities {
  return async (keys) => {
    const similarities = new Map<number, number>();
    if (!query || !vectors) return similarities;
    for await (const rows of vectors.rows([...new Set(keys)])) {
      for (const { key, vector } of rows) similarities.set(key, dot(vector, query));
    }
    return similarities;
  };
}
