import fs from 'node:fs/promises';
import path from 'node:path';
import { messageOf } from '../text/errors';
import type { Catalog } from './catalog';
import { ChunkTable } from './chunk-table';
import { namesIn, removeTables } from './directory';
import { transientCause } from './fault';
import { loadLance } from './lance';
import { withLock } from './lock';
import { INDEX_FORMAT, readManifest, writeManifest, type Manifest } from './manifest';
import { VectorTable, type Vectors } from './vector-table';

/** The index at one moment. It is the same object until somebody writes. */
export interface Snapshot {
  catalog: Catalog;
  /** Absent while no chunk has a vector. `share` is the fraction of chunks that have one. */
  meaning?: { vectors: Vectors; share: number };
}

export interface Store {
  directory: string;
  manifest: Manifest;
  chunks: ChunkTable;
  vectorsOf(modelId: string): VectorTable;
  /** Frees the tables of other models, once they have not been written for a month. */
  dropOtherVectors(kept: VectorTable): Promise<void>;
  /**
   * Call it before a write. It restores the manifest if the index was removed since it was opened, and throws if a
   * newer Codecite has taken it over.
   */
  confirm(): Promise<void>;
  amend(change: Partial<Manifest>): Promise<void>;
}

/** LanceDB's own defaults are 6 GB and 1 GB. */
const INDEX_CACHE_BYTES = 192n << 20n;
const METADATA_CACHE_BYTES = 32n << 20n;
const UNUSED_VECTORS_MS = 30 * 86_400_000;

async function readUnlessNewer(directory: string): Promise<Manifest | undefined> {
  const found = await readManifest(directory);
  if (!found || found.format <= INDEX_FORMAT) return found;
  throw new Error(
    `The index in ${directory} was written by a newer Codecite (format ${found.format}; this one reads ${INDEX_FORMAT}) and was left as it is. Update Codecite, or use another index folder.`,
  );
}

/**
 * Makes the folder an index of this format. A chunk table of an older or unknown format is removed, to be built again.
 */
async function adopt(directory: string, root: string, notify: (notice: string) => void): Promise<Manifest> {
  // In this order, because a process that makes an index writes its manifest first.
  const hasChunks = (await namesIn(directory)).some((name) => /^chunks-\d+\.lance$/.test(name));
  const found = await readUnlessNewer(directory);
  const manifest: Manifest = { workspace: {}, ...found, format: INDEX_FORMAT, root };
  if (found?.format === INDEX_FORMAT && found.root === root) return manifest;
  if (!hasChunks || found?.format === INDEX_FORMAT) return writeManifest(directory, manifest).then(() => manifest);
  await withLock(directory, 'keywords', { signal: new AbortController().signal }, async () => {
    if ((await readUnlessNewer(directory))?.format === INDEX_FORMAT) return;
    // A vector's key and table name say all that it depends on, so vectors outlive a format.
    await removeTables(directory, (family) => family === 'chunks');
    await writeManifest(directory, manifest);
    const cause = found ? 'was made by an older Codecite' : 'was damaged';
    notify(`The index ${cause} and is being built again. Your files and chats are untouched.`);
  });
  return manifest;
}

async function dropOtherVectors(directory: string, kept: VectorTable): Promise<void> {
  for (const name of await namesIn(directory)) {
    const family = /^(vectors_\w+)-\d+\.lance$/.exec(name)?.[1];
    if (!family || family === kept.family) continue;
    const written = await fs.stat(path.join(directory, name, '_versions')).catch(() => undefined);
    if (Date.now() - (written?.mtimeMs ?? 0) > UNUSED_VECTORS_MS)
      await removeTables(directory, (other) => other === family);
  }
}

/** Opens the index of `root`. One of an older format is built again; one of a newer format is left untouched. */
export async function openStore(directory: string, root: string, notify: (notice: string) => void): Promise<Store> {
  const lance = await loadLance();
  const manifest = await adopt(directory, root, notify).catch((error: unknown) => {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const unusable = `${directory} cannot hold an index (${messageOf(error)}). Use another index folder.`;
    throw new Error(transientCause(error, directory) ?? unusable, { cause: error });
  });
  const session = new lance.Session(INDEX_CACHE_BYTES, METADATA_CACHE_BYTES);
  const database = { lance, directory, connection: await lance.connect(directory, { session }) };
  return {
    directory,
    manifest,
    chunks: new ChunkTable(database),
    vectorsOf: (modelId) => new VectorTable(database, modelId),
    dropOtherVectors: (kept) => dropOtherVectors(directory, kept),
    async confirm() {
      if (!(await readUnlessNewer(directory))) await writeManifest(directory, manifest);
    },
    async amend(change) {
      await writeManifest(directory, Object.assign(manifest, await readUnlessNewer(directory), change));
    },
  };
}
