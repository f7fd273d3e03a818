import { LRUCache } from 'lru-cache';
import type { Catalog } from '../../store/catalog';
import type { IndexedFile } from '../../store/records';
import { termsOf, termsOfToken, tokensOf } from '../../text/words';
import { scoresBy, type Scores } from './signals/scores';

/** A catalog's files by name, folder and module. No query affects it, so it is built once for each catalog. */
export interface FileLookup {
  /** How likely each file is to be wanted, before any query. */
  priors: Record<'size' | 'shallow', Scores>;
  /**
   * A file's chunks have the ids from `chunkStarts[id]` up to `chunkStarts[id + 1]`, and `fileOfChunk` leads back.
   * Reading these is much quicker than visiting the files and chunks.
   */
  chunkStarts: Uint32Array;
  fileOfChunk: Uint32Array;
  /** For each file, the terms of the name by which it is known. */
  nameTerms: string[][];
  filesByNameTerm: Map<string, IndexedFile[]>;
  filesByFolderTerm: Map<string, IndexedFile[]>;
  /** Both by `moduleTerm`: the files of that name, and the files that import it. */
  modules: Map<string, IndexedFile[]>;
  importers: Map<string, IndexedFile[]>;
}

const CACHED_PATHS = 200_000;
/** Files that stand for their folder. */
const FOLDER_FILE = /\/(index|__init__|mod|init|readme)$/i;

/** A path as code refers to it: without its extension, and a package's main file as the package. */
export const moduleOf = (path: string) => path.replace(/(\.d)?\.\w+$/, '').replace(FOLDER_FILE, '');

const lastPart = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** The last part of a module's path, as one term. */
export const moduleTerm = (module: string) => termsOfToken(tokensOf(lastPart(module)).join('_')).at(-1) ?? '';

function groupBy(
  items: IndexedFile[],
  keysOf: (file: IndexedFile) => string[] | undefined,
): Map<string, IndexedFile[]> {
  const groups = new Map<string, IndexedFile[]>();
  for (const item of items) {
    for (const key of keysOf(item) ?? []) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

function factsOf(path: string) {
  const module = moduleOf(path);
  const name = termsOf(lastPart(module));
  return {
    name,
    ofName: [...new Set(name)],
    ofFolder: [...new Set(termsOf(module.replace(/[^/]*$/, '')))],
    module: [moduleTerm(module)],
    depth: path.split('/').length,
  };
}

/** Cached across catalogs, because nearly every path is in the next version of the index too. */
const pathFacts = new LRUCache<string, ReturnType<typeof factsOf>>({
  maxSize: CACHED_PATHS,
  sizeCalculation: () => 1,
  memoMethod: factsOf,
});

function buildLookup({ files, chunks }: Catalog): FileLookup {
  const [chunkStarts, fileOfChunk] = [new Uint32Array(files.length + 1), new Uint32Array(chunks.length)];
  for (const { id, chunks } of files) {
    chunkStarts[id + 1] = (chunkStarts[id] ?? 0) + chunks.length;
    fileOfChunk.fill(id, chunkStarts[id], chunkStarts[id + 1]);
  }
  const searchable = files.filter((file) => file.chunks.length > 0);
  const facts = files.map(({ path }) => pathFacts.memo(path));
  return {
    priors: {
      size: scoresBy(files, ({ chunks }) => Math.log(1 + chunks.length)),
      shallow: scoresBy(files, ({ id }) => 1 / (facts[id]?.depth ?? 1)),
    },
    chunkStarts,
    fileOfChunk,
    nameTerms: facts.map(({ name }) => name),
    filesByNameTerm: groupBy(searchable, ({ id }) => facts[id]?.ofName),
    filesByFolderTerm: groupBy(searchable, ({ id }) => facts[id]?.ofFolder),
    modules: groupBy(searchable, ({ id }) => facts[id]?.module),
    importers: groupBy(searchable, ({ imports }) => imports),
  };
}

const lookups = new WeakMap<Catalog, FileLookup>();

export function fileLookupOf(catalog: Catalog): FileLookup {
  const known = lookups.get(catalog) ?? buildLookup(catalog);
  lookups.set(catalog, known);
  return known;
}
