import type { Catalog } from '../store/catalog';
import type { ChunkEntry, IndexedFile } from '../store/records';
import { termsOf, termsOfToken, tokensOf } from '../text/words';

/** What ranking wants to know of a catalog whatever the query. Worked out once for each version. */
export interface Survey {
  chunksByKey: Map<number, ChunkEntry[]>;
  /** For each file, the terms of the name by which it is known. */
  nameTerms: string[][];
  filesByNameTerm: Map<string, IndexedFile[]>;
  filesByFolderTerm: Map<string, IndexedFile[]>;
  /** Both by `moduleTerm`: the files of that name, and the files that import it. */
  modules: Map<string, IndexedFile[]>;
  importers: Map<string, IndexedFile[]>;
}

/** Files that stand for their folder. */
const FOLDER_FILE = /\/(index|__init__|mod|init|readme)$/i;

/** A path as code refers to it: without its extension, and a package's main file as the package. */
export const moduleOf = (path: string) => path.replace(/(\.d)?\.\w+$/, '').replace(FOLDER_FILE, '');

const lastPart = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** The last part of a module's path, as one term. */
export const moduleTerm = (module: string) => termsOfToken(tokensOf(lastPart(module)).join('_')).at(-1) ?? '';

function groupBy<Key, Item>(items: Item[], keysOf: (item: Item) => Iterable<Key>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

function survey({ files, chunks }: Catalog): Survey {
  const searchable = files.filter((file) => file.chunks.length > 0);
  const nameTerms = files.map(({ path }) => termsOf(lastPart(moduleOf(path))));
  return {
    chunksByKey: groupBy(chunks, ({ key }) => [key]),
    nameTerms,
    filesByNameTerm: groupBy(searchable, ({ id }) => new Set(nameTerms[id])),
    filesByFolderTerm: groupBy(searchable, ({ path }) => new Set(termsOf(moduleOf(path).replace(/[^/]*$/, '')))),
    modules: groupBy(searchable, ({ path }) => [moduleTerm(moduleOf(path))]),
    importers: groupBy(searchable, ({ imports }) => imports),
  };
}

const surveys = new WeakMap<Catalog, Survey>();

export function surveyOf(catalog: Catalog): Survey {
  const known = surveys.get(catalog) ?? survey(catalog);
  surveys.set(catalog, known);
  return known;
}
