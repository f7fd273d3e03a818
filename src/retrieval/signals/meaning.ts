import type { Catalog } from '../../store/catalog';
import type { Neighbour } from '../../store/vector-table';
import { surveyOf } from '../survey';
import { add, raise, scoresFor, type Scores } from './scores';

/** Keeps a file of one lucky chunk from looking wholly on topic. */
const IMAGINED_CHUNKS = 3;

/** Similarities count from that of the farthest neighbour, since every model has a floor of its own. */
export function meaningSignals(
  neighbours: Neighbour[],
  catalog: Catalog,
): Record<'meaning' | 'fileMeaning' | 'fileTopic', Scores> {
  const { chunksByKey } = surveyOf(catalog);
  const [meaning, fileMeaning, fileTopic] = [
    scoresFor(catalog.chunks),
    scoresFor(catalog.files),
    scoresFor(catalog.files),
  ];
  const floor = (neighbours.at(-1)?.similarity ?? 0) - 1e-4;
  for (const { key, similarity } of neighbours) {
    for (const { id, file } of chunksByKey.get(key) ?? []) {
      meaning[id] = similarity - floor;
      raise(fileMeaning, file.id, similarity - floor);
      add(fileTopic, file.id, (similarity - floor) / (file.chunks.length + IMAGINED_CHUNKS));
    }
  }
  return { meaning, fileMeaning, fileTopic };
}
