import type { Catalog } from '../store/catalog';
import { roleOf } from '../text/file-role';
import type { FileEntry, Listing } from '../workspace/workspace';
import { isReadByOlderRules } from './reading-rules';

export interface Changes {
  /** New, changed, or read by older rules. Source comes first. */
  stale: FileEntry[];
  /** Deleted, or excluded now. */
  gone: string[];
}

/** Whether a path is one of `paths` or lies below one. */
export function atOrBelow(paths: string[]): (path: string) => boolean {
  const set = new Set(paths);
  return (path) => {
    for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
      if (set.has(path.slice(0, end))) return true;
    }
    return set.has('');
  };
}

/** `paths` are what was listed; undefined for the whole folder. */
export function changesOf(catalog: Catalog, listing: Listing, paths: string[] | undefined): Changes {
  const listed = new Set(listing.files.map(({ path }) => path));
  const named = new Set(paths);
  const inScope = atOrBelow(paths ?? ['']);
  const unreadableForNow = atOrBelow(listing.skipped.filter(({ isTransient }) => isTransient).map(({ path }) => path));
  const stale = listing.files.filter(({ path, stamp }) => {
    const indexed = catalog.byPath.get(path);
    if (indexed?.stamp !== stamp || isReadByOlderRules(indexed)) return true;
    // OCR requests an update of each file that it has read. The file is unchanged, but its text is new.
    return indexed.scan?.awaitedPages !== undefined && named.has(path);
  });
  const isSource = ({ path }: FileEntry) => roleOf(path, 'code') === 'source';
  return {
    stale: [...stale.filter(isSource), ...stale.filter((file) => !isSource(file))],
    gone: [...catalog.byPath.keys()].filter((path) => !listed.has(path) && inScope(path) && !unreadableForNow(path)),
  };
}

/** The open files, then the others by how many folders they share with one. Files that are equally near keep their order. */
export function nearestFirst(files: FileEntry[], openFiles: string[]): FileEntry[] {
  if (openFiles.length === 0) return files;
  const prefixesOf = (path: string) => path.split('/').map((_, at, parts) => parts.slice(0, at + 1).join('/'));
  const near = new Set(openFiles.flatMap(prefixesOf));
  const nearnessOf = (path: string) =>
    near.has(path) ? Number.MAX_SAFE_INTEGER : prefixesOf(path).filter((prefix) => near.has(prefix)).length;
  return files
    .map((file) => ({ file, nearness: nearnessOf(file.path) }))
    .sort((a, b) => b.nearness - a.nearness)
    .map(({ file }) => file);
}
