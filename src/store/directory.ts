import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import envPaths from 'env-paths';
import { codeOf } from '../text/errors';

export const MANIFEST = 'codecite-index.json';
/** The CLI keeps its cached answers beside the index, so that they are freed with it. */
const ANSWER_CACHE = 'codecite-answers';
const SITES = 'codecite-sites';
const SCANS = 'codecite-scans';

/** Where the pages of an index's documentation sites are saved. */
export const sitesFolder = (directory: string) => path.join(directory, SITES);

/** Where the text that OCR found is saved. */
export const scansFolder = (directory: string) => path.join(directory, SCANS);

/**
 * Matches a table's folder or its seal (the file of its checksums). The captured group is the table's family, which all
 * generations of the table share.
 */
const TABLE_ENTRY = /^(chunks|vectors_\w+)(?:-\d+\.lance|\.seal[.\d]*)$/;
const LOCK_ENTRY = /^(keywords|meaning)\.(lock$|holder)/;

/** Whether an entry of an index folder is Codecite's. The user may have named a folder that holds other things too. */
export const isIndexEntry = (name: string) =>
  name.startsWith(MANIFEST) ||
  [ANSWER_CACHE, SITES, SCANS].includes(name) ||
  TABLE_ENTRY.test(name) ||
  LOCK_ENTRY.test(name);

export function indexesFolder(): string {
  return path.join(process.env.CODECITE_CACHE_DIR || envPaths('codecite', { suffix: '' }).cache, 'indexes');
}

/** `root` is a real path, so that every way of spelling a folder leads to one index. */
export function defaultIndexDirectory(root: string): string {
  const hash = createHash('sha256').update(root).digest('hex').slice(0, 12);
  return path.join(indexesFolder(), `${path.basename(root).replace(/\W+/g, '_').slice(0, 40)}-${hash}`);
}

/**
 * Empty for a folder that is not there. Any other error is thrown, so that an unreadable folder is not mistaken for an
 * empty one.
 */
export function namesIn(folder: string): Promise<string[]> {
  return fs.readdir(folder).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return [];
    throw error;
  });
}

export const removeEntry = (directory: string, name: string) =>
  fs.rm(path.join(directory, name), { recursive: true, force: true, maxRetries: 5 });

/** Seals are removed last, so that a table which was only half removed is seen to be damaged. */
export async function removeTables(directory: string, shouldRemove: (family: string) => boolean): Promise<void> {
  // "-" sorts before ".".
  for (const name of (await namesIn(directory)).sort()) {
    const family = TABLE_ENTRY.exec(name)?.[1];
    if (family && shouldRemove(family)) await removeEntry(directory, name);
  }
}

export async function bytesOnDisk(directory: string): Promise<number> {
  const entries = await fs.readdir(directory, { withFileTypes: true }).catch(() => []);
  const sizes = entries.map(async (entry) => {
    const file = path.join(directory, entry.name);
    return entry.isDirectory() ? bytesOnDisk(file) : ((await fs.stat(file).catch(() => undefined))?.size ?? 0);
  });
  return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
}
