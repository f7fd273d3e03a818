import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from '../text/errors';
import { bytesOnDisk, INDEX_FORMAT, indexesFolder, readManifest, type Manifest } from './directory';
import { isLocked } from './lock';

export interface StoredIndex {
  directory: string;
  root: string;
  bytes: number;
}

async function manifests(): Promise<{ directory: string; manifest: Manifest }[]> {
  const found = [];
  for (const name of await fs.readdir(indexesFolder()).catch(() => [])) {
    const directory = path.join(indexesFolder(), name);
    const manifest = await readManifest(directory).catch(() => undefined);
    if (manifest) found.push({ directory, manifest });
  }
  return found;
}

/** The indexes in the user's cache directory, largest first. */
export async function listIndexes(): Promise<StoredIndex[]> {
  const indexes = (await manifests()).map(async ({ directory, manifest }) => ({
    directory,
    root: manifest.root,
    bytes: await bytesOnDisk(directory),
  }));
  return (await Promise.all(indexes)).sort((a, b) => b.bytes - a.bytes);
}

/** False, and nothing is removed, while a process writes it. */
export async function removeIndex(directory: string): Promise<boolean> {
  if (await isLocked(directory)) return false;
  await fs.rm(directory, { recursive: true, force: true, maxRetries: 5 });
  return true;
}

/** Removes the indexes of folders that no longer exist, and returns those folders. */
export async function removeOrphans(): Promise<string[]> {
  const removed = [];
  for (const { directory, manifest } of await manifests()) {
    const gone = await fs.access(manifest.root).then(
      () => false,
      (error) => codeOf(error) === 'ENOENT',
    );
    if (gone && manifest.format <= INDEX_FORMAT && (await removeIndex(directory))) removed.push(manifest.root);
  }
  return removed;
}
