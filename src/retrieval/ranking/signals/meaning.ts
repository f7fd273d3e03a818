import { unitVector } from '../../../embedding/embedder';
import { addTo, dot } from '../../../embedding/plain-words';
import type { Catalog } from '../../../store/catalog';
import { KeySet } from '../../../store/key-set';
import type { IndexedFile } from '../../../store/records';
import type { Neighbour, Vectors } from '../../../store/vector-table';
import { add, scoresFor, type Scores } from './scores';

/** A file's nearness is this norm of its chunks': the nearest counts most, and each further one adds a little. */
const NORM = 4;
const SHARPNESS = 7;
/** A file's mean vector is taken from at most this many chunks, evenly spread. */
const SAMPLED_CHUNKS = 32;

/**
 * Similarities are scaled from 0 for the farthest neighbour to 1 for the nearest, since each model has its own range.
 */
export function meaningSignals(neighbours: Neighbour[], catalog: Catalog): Record<'meaning' | 'fileMeaning', Scores> {
  const [meaning, sums] = [scoresFor(catalog.chunks), scoresFor(catalog.files)];
  const floor = (neighbours.at(-1)?.similarity ?? 0) - 1e-4;
  const range = (neighbours[0]?.similarity ?? 0) - floor;
  const near = new KeySet(Float64Array.from(neighbours, ({ key }) => key));
  for (let id = 0; id < catalog.keys.length; id++) {
    const place = near.indexOf(catalog.keys[id] ?? 0);
    const file = place >= 0 && catalog.chunks[id]?.file;
    if (!file) continue;
    const nearness = ((neighbours[place]?.similarity ?? 0) - floor) / range;
    meaning[id] = nearness;
    add(sums, file.id, Math.expm1(SHARPNESS * nearness));
  }
  return { meaning, fileMeaning: sums.map((sum) => sum ** (1 / NORM)) };
}

/** How near the mean of each file's vectors is to the query's: 0 for the farthest of these files, 1 for the nearest. */
export async function topicSignal(
  files: IndexedFile[],
  query: Float32Array,
  vectors: Vectors,
): Promise<Map<IndexedFile, number>> {
  const samples = files.map(({ chunks }) =>
    chunks.filter((_, at) => at % Math.ceil(chunks.length / SAMPLED_CHUNKS) === 0).map(({ key }) => key),
  );
  const byKey = new Map<number, Float32Array>();
  for await (const rows of vectors.rows(samples.flat())) for (const { key, vector } of rows) byKey.set(key, vector);
  const similarities = samples.map((keys) => {
    const sum = new Float32Array(query.length);
    for (const vector of keys.map((key) => byKey.get(key))) if (vector) addTo(sum, vector, 1);
    return dot(unitVector(sum), query);
  });
  const [least, most] = [Math.min(...similarities), Math.max(...similarities)];
  return new Map(files.map((file, at) => [file, ((similarities[at] ?? 0) - least) / (most - least || 1)]));
}
