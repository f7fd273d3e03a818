import type { Catalog } from '../../../store/catalog';
import type { IndexedFile } from '../../../store/records';
import type { Place } from '../../query/query-names';
import { moduleOf, moduleTerm, fileLookupOf } from '../file-lookup';
import { raise, scoresFor, type Scores } from './scores';

/** Each frame of a trace counts for this much of the one that it called. */
const OUTER_FRAME = 0.6;

/** How many parts the two paths share at their ends. */
function sharedEnd(one: string, other: string): number {
  const [parts, others] = [one, other].map((path) => path.toLowerCase().split('/').reverse());
  const differs = parts?.findIndex((part, at) => part !== others?.[at]) ?? 0;
  return differs < 0 ? (parts?.length ?? 0) : differs;
}

function longestMatches(files: IndexedFile[], lengthOf: (file: IndexedFile) => number, least: number): IndexedFile[] {
  const lengths = files.map(lengthOf);
  const longest = lengths.reduce((most, length) => Math.max(most, length), least);
  return files.filter((_, at) => lengths[at] === longest);
}

/** The files that a path from any machine, or a dotted name such as `shop.users.Account`, may mean. */
function filesAt(path: string, catalog: Catalog): IndexedFile[] {
  const namesakes = (module: string) => fileLookupOf(catalog).modules.get(moduleTerm(module)) ?? [];
  const asFile = longestMatches(namesakes(moduleOf(path)), (file) => sharedEnd(file.path, path), 1);
  if (asFile.length > 0) return asFile;
  const parts = path.split(/[./]/);
  // The last part or two may be a class and its method. One shared part alone would be chance.
  for (const module of [0, 1, 2].map((dropped) => parts.slice(0, parts.length - dropped).join('/'))) {
    const found = longestMatches(namesakes(module), (file) => sharedEnd(moduleOf(file.path), module), 2);
    if (found.length > 0) return found;
  }
  return [];
}

export function placeSignals(places: Place[], catalog: Catalog): Record<'mentioned' | 'frame', Scores> {
  const [mentioned, frame] = [scoresFor(catalog.files), scoresFor(catalog.chunks)];
  let depth = 1;
  for (const { path, line = 0 } of places) {
    const files = filesAt(path, catalog);
    for (const file of files) {
      raise(mentioned, file.id, 1 / files.length);
      const chunk = file.chunks.find(({ startLine, endLine }) => startLine <= line && line <= endLine);
      if (chunk) raise(frame, chunk.id, depth / files.length);
    }
    if (line && files.length > 0) depth *= OUTER_FRAME;
  }
  return { mentioned, frame };
}
