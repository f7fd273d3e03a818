import type { Catalog } from '../store/catalog';
import type { ChunkEntry, IndexedFile } from '../store/records';
import { termsOf, termsOfToken, tokensOf } from '../text/words';

/** What ranking wants to know of a catalog whatever the query. Worked out once for each version. */
export interface Survey {
  chunksByKey: Map<number, ChunkEntry[]>;
  /** For each file, the terms of the name by which it is known, and of the folders above. */
  nameTerms: string[][];
  folderTerms: string[][];
  filesByModule: Map<string, IndexedFile[]>;
  /** For each file, how many source files import it. */
  importers: Float32Array;
}

/** Files that stand for their folder. */
const FOLDER_FILE = /\/(index|__init__|mod|init|readme)$/i;

/** A path as code refers to it: without its extension, and a package's main file as the package. */
export const moduleOf = (path: string) => path.replace(/(\.d)?\.\w+$/, '').replace(FOLDER_FILE, '');

/** The last part of a module's path, as one term. */
export const moduleTerm = (module: string) =>
  termsOfToken(tokensOf(module.slice(module.lastIndexOf('/') + 1)).join('_')).at(-1) ?? '';

function groupBy<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function survey({ files, chunks }: Catalog): Survey {
  const modules = files.map(({ path }) => moduleOf(path));
  const filesByModule = groupBy(files, ({ id }) => moduleTerm(modules[id] ?? ''));
  const imported = new Map<string, number>();
  for (const term of files.flatMap((file) => (file.role === 'source' ? file.imports : []))) {
    imported.set(term, (imported.get(term) ?? 0) + 1);
  }
  const importers = new Float32Array(files.length);
  for (const [term, count] of imported) {
    const namesakes = filesByModule.get(term)?.filter(({ category }) => category === 'code') ?? [];
    for (const { id } of namesakes) importers[id] = count / namesakes.length;
  }
  return {
    chunksByKey: groupBy(chunks, ({ key }) => key),
    nameTerms: modules.map((module) => termsOf(module.slice(module.lastIndexOf('/') + 1))),
    folderTerms: modules.map((module) => termsOf(module.slice(0, module.lastIndexOf('/') + 1))),
    filesByModule,
    importers,
  };
}

const surveys = new WeakMap<Catalog, Survey>();

export function surveyOf(catalog: Catalog): Survey {
  const known = surveys.get(catalog) ?? survey(catalog);
  surveys.set(catalog, known);
  return known;
}
