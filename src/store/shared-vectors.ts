import fs from 'node:fs';
import type { Table } from '@lancedb/lancedb';
import { loadLance } from './lance';
import { arrowVectors, keysOf, rowsOf, tableNameOf, type KeyedVector, type Vectors } from './vector-table';

/** The number is the format of a published table: `key` (int64) and `vector` (float16). */
const PREFIX = 'codecite1_';
/** For each step of reading. Past it, embedding locally is the quicker way. */
const PATIENCE_MS = 15_000;

const isFolder = (uri: string) => !/^[a-z][a-z\d+]+:\/\//i.test(uri);

function patiently<Result>(work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`no answer in ${PATIENCE_MS / 1000} seconds`)), PATIENCE_MS);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

async function openPublished(uri: string, modelId: string): Promise<Table> {
  // LanceDB would create a missing folder.
  if (isFolder(uri)) await fs.promises.access(uri);
  const connection = await (await loadLance()).connect(uri);
  const names = await connection.tableNames();
  if (names.includes(PREFIX + tableNameOf(modelId))) return connection.openTable(PREFIX + tableNameOf(modelId));
  const others = names.some((name) => name.startsWith('codecite'));
  throw new Error(others ? 'they were made with another model or version' : 'nothing has been published there');
}

/** Yields, in batches, the vectors that the team's store holds for these keys. */
export async function* publishedVectors(uri: string, modelId: string, keys: number[]): AsyncGenerator<KeyedVector[]> {
  const batches = rowsOf(await patiently(openPublished(uri, modelId)), keys);
  for (let batch = await patiently(batches.next()); !batch.done; batch = await patiently(batches.next())) {
    yield batch.value;
  }
}

/** Adds the vectors of `keys` that the store lacks. It never deletes: other branches need theirs. */
export async function publishVectors(
  uri: string,
  modelId: string,
  vectors: Vectors,
  keys: number[],
): Promise<{ added: number; total: number }> {
  const lance = await loadLance();
  const connection = await lance.connect(uri);
  const name = PREFIX + tableNameOf(modelId);
  let table = (await connection.tableNames()).includes(name) ? await connection.openTable(name) : undefined;
  const there = table ? await keysOf(table) : new Set();
  let added = 0;
  for await (const rows of vectors.rows(keys.filter((key) => !there.has(key)))) {
    if (rows.length === 0) continue;
    const data = arrowVectors(rows);
    table ??= await connection.createEmptyTable(name, data.schema, { existOk: true });
    await table.add(data);
    added += rows.length;
  }
  if (table && added > 0) {
    if ((await table.listIndices()).length === 0) await table.createIndex('key', { config: lance.Index.btree() });
    await table.optimize();
  }
  return { added, total: there.size + added };
}
