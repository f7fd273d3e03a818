import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from '../text/errors';
import { bytesOnDisk, indexesFolder, isIndexEntry, MANIFEST, namesIn, removeEntry } from './directory';
import { explainingFaults } from './fault';
import { isLocked } from './lock';
import { INDEX_FORMAT, readManifest } from './manifest';

export interface StoredIndex {
  directory: string;
  /** The folder that was indexed. Empty when the manifest is missing or does not name it. */
  root: string;
  bytes: number;
}

/** `only` is one index folder to look at, instead of those in the user's cache directory. */
async function findIndexes(only?: string) {
  const cached = async () => (await namesIn(indexesFolder())).map((name) => path.join(indexesFolder(), name));
  const found = [];
  for (const directory of only ? [path.resolve(only)] : await cached()) {
    const manifest = await readManifest(directory).catch(() => undefined);
    if (manifest || (await namesIn(directory)).some(isIndexEntry)) found.push({ directory, manifest });
  }
  return found;
}

/** Largest first. */
export async function listIndexes(only?: string): Promise<StoredIndex[]> {
  const indexes = (await findIndexes(only)).map(async ({ directory, manifest }) => ({
    directory,
    root: manifest?.root ?? '',
    bytes: await bytesOnDisk(directory),
  }));
  return (await Promise.all(indexes)).sort((a, b) => b.bytes - a.bytes);
}

/**
 * Removes an index. While a process is writing it, this removes nothing and returns false. In a folder outside the
 * cache, files that are not Codecite's are kept.
 */
export async function removeIndex(directory: string): Promise<boolean> {
  if (await isLocked(directory)) return false;
  const cached = path.dirname(directory) === indexesFolder();
  await explainingFaults(directory, async () => {
    // The manifest goes last, so that a removal which is interrupted is tried again later.
    for (const name of (await namesIn(directory)).sort()) {
      if (name !== MANIFEST && (cached || isIndexEntry(name))) await removeEntry(directory, name);
    }
    await removeEntry(directory, cached ? '' : MANIFEST);
  });
  return true;
}

/** Removes the indexes of folders that no longer exist, and returns those folders. */
export async function removeOrphans(only?: string): Promise<string[]> {
  const removed = [];
  for (const { directory, manifest } of await findIndexes(only)) {
    if (!manifest?.root || manifest.format > INDEX_FORMAT) continue;
    const gone = await fs.access(manifest.root).then(
      () => false,
      (error) => codeOf(error) === 'ENOENT',
    );
    if (gone && (await removeIndex(directory))) removed.push(manifest.root);
  }
  return removed;
}
