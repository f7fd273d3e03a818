import fs from 'node:fs/promises';
import path from 'node:path';
import type { Catalog } from './catalog';
import { ChunkTable } from './chunk-table';
import { INDEX_FORMAT, readManifest, writeManifest, type Manifest } from './directory';
import { loadLance } from './lance';
import { VectorTable, type Vectors } from './vector-table';

/** One moment of the index. It is the same object until somebody writes. */
export interface Snapshot {
  catalog: Catalog;
  /** Absent while no chunk has a vector. `share` is how many of them have one. */
  meaning?: { vectors: Vectors; share: number };
}

export interface Store {
  directory: string;
  manifest: Manifest;
  chunks: ChunkTable;
  vectorsOf(modelId: string): VectorTable;
  /** Frees the tables of other models, once they have not been written for a month. */
  dropOtherVectors(kept: VectorTable): Promise<void>;
  amend(change: Partial<Manifest>): Promise<void>;
}

/** LanceDB's own defaults are 6 GB and 1 GB. */
const INDEX_CACHE_BYTES = 192n << 20n;
const METADATA_CACHE_BYTES = 32n << 20n;
const UNUSED_VECTORS_MS = 30 * 86_400_000;

async function removeTables(directory: string, doomed: (name: string) => boolean | Promise<boolean>): Promise<void> {
  for (const name of await fs.readdir(directory).catch(() => [])) {
    const ours = /^(chunks|vectors_\w+)-\d+\.lance$/.test(name);
    if (ours && (await doomed(name)))
      await fs.rm(path.join(directory, name), { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Opens the index of `root`. One of an older format starts again; one of a newer format is left untouched. */
export async function openStore(directory: string, root: string, notify: (notice: string) => void): Promise<Store> {
  const found = await readManifest(directory);
  if (found && found.format > INDEX_FORMAT) {
    throw new Error(
      `The index in ${directory} was written by a newer Codecite (format ${found.format}; this one reads ${INDEX_FORMAT}) and was left as it is. Update Codecite, or use another index folder.`,
    );
  }
  if (found && found.format < INDEX_FORMAT) {
    // A vector's key and table name say all that it depends on, so vectors outlive a format.
    await removeTables(directory, (name) => name.startsWith('chunks'));
    notify('The index was made by an older Codecite and is being built again. Your chats are kept.');
  }
  const manifest: Manifest = { workspace: {}, ...found, format: INDEX_FORMAT, root };
  if (found?.format !== INDEX_FORMAT || found.root !== root) await writeManifest(directory, manifest);

  const lance = await loadLance();
  const session = new lance.Session(INDEX_CACHE_BYTES, METADATA_CACHE_BYTES);
  const database = { lance, directory, connection: await lance.connect(directory, { session }) };
  return {
    directory,
    manifest,
    chunks: new ChunkTable(database),
    vectorsOf: (modelId) => new VectorTable(database, modelId),
    dropOtherVectors: (kept) =>
      removeTables(directory, async (name) => {
        if (!name.startsWith('vectors') || name.startsWith(kept.family)) return false;
        const written = await fs.stat(path.join(directory, name, '_versions')).catch(() => undefined);
        return Date.now() - (written?.mtimeMs ?? 0) > UNUSED_VECTORS_MS;
      }),
    async amend(change) {
      await writeManifest(directory, Object.assign(manifest, await readManifest(directory), change));
    },
  };
}
