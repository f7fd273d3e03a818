import type { Catalog } from '../../../store/catalog';
import { KeySet } from '../../../store/key-set';
import type { Neighbour } from '../../../store/vector-table';
import { add, raise, scoresFor, type Scores } from './scores';

/** Keeps a file of one lucky chunk from looking wholly on topic. */
const IMAGINED_CHUNKS = 3;

/** Similarities count from that of the farthest neighbour, since every model has a floor of its own. */
export function meaningSignals(
  neighbours: Neighbour[],
  catalog: Catalog,
): Record<'meaning' | 'fileMeaning' | 'fileTopic', Scores> {
  const [meaning, fileMeaning, fileTopic] = [
    scoresFor(catalog.chunks),
    scoresFor(catalog.files),
    scoresFor(catalog.files),
  ];
  const floor = (neighbours.at(-1)?.similarity ?? 0) - 1e-4;
  const near = new KeySet(Float64Array.from(neighbours, ({ key }) => key));
  for (let id = 0; id < catalog.keys.length; id++) {
    const place = near.indexOf(catalog.keys[id] ?? 0);
    const file = place >= 0 && catalog.chunks[id]?.file;
    if (!file) continue;
    const nearness = (neighbours[place]?.similarity ?? 0) - floor;
    meaning[id] = nearness;
    raise(fileMeaning, file.id, nearness);
    add(fileTopic, file.id, nearness / (file.chunks.length + IMAGINED_CHUNKS));
  }
  return { meaning, fileMeaning, fileTopic };
}
