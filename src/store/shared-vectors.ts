import fs from 'node:fs';
import type { Connection, Table } from '@lancedb/lancedb';
import { messageOf } from '../text/errors';
import { loadLance } from './lance';
import { arrowVectors, keysOf, rowsOf, tableNameOf, type KeyedVector, type Vectors } from './vector-table';

/** The number is the format of a published table: `key` (int64) and `vector` (float16). */
const PREFIX = 'codecite1_';
/** The time limit for each step of reading. If the store is slower than this, embedding locally is quicker. */
const READ_TIMEOUT_MS = 10_000;
const PUBLISH_TIMEOUT_MS = 60_000;
/** Compacting rewrites up to a million rows, so a publisher does it only once this many small files have gathered. */
const MAX_SMALL_FILES = 20;

export const isFolder = (uri: string) => !/^[a-z][a-z\d+-]+:\/\//i.test(uri);

/**
 * Extracts the reason from a failed request. LanceDB reports it as a long dump of its own structures, which contains
 * the store's or the system's message.
 */
export function refusalOf(error: unknown): string {
  const dump = messageOf(error);
  const sentence = /<Message>([^<\\]+)|\bmessage: "([^"]+)/.exec(dump)?.slice(1).find(Boolean);
  return sentence?.replace(/\.$/, '') ?? (dump.includes('HttpError {') ? 'the connection failed' : dump);
}

/**
 * Rejects after `ms`, or when the signal aborts. The work itself goes on, since LanceDB's requests cannot be cancelled.
 */
export function withTimeout<Result>(work: Promise<Result>, ms: number, signal?: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    const stopWaiting = () => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stopWaiting);
      reject(new Error(`no answer in ${ms / 1000} seconds`));
    };
    const timer = setTimeout(stopWaiting, ms);
    signal?.addEventListener('abort', stopWaiting);
    void work.then(resolve, reject).finally(stopWaiting);
  });
}

/**
 * Opens the table if it exists. It is asked for by name, since not every S3-compatible server lists the tables that it
 * has.
 */
export const tableIfThere = (connection: Connection, name: string) =>
  connection.openTable(name).catch((error: unknown) => {
    if (!messageOf(error).includes(`Table '${name}' was not found`)) throw error;
    return undefined;
  });

async function connect(uri: string, name: string) {
  const connection = await (await loadLance()).connect(uri);
  return { connection, found: await tableIfThere(connection, name) };
}

async function openPublished(uri: string, name: string): Promise<Table> {
  // LanceDB would create a missing folder.
  if (isFolder(uri)) await fs.promises.access(uri);
  const { connection, found } = await connect(uri, name);
  if (found) return found;
  const others = (await connection.tableNames()).some((name) => name.startsWith('codecite'));
  throw new Error(
    others ? 'they were made with another model or version' : 'none of this model have been published there',
  );
}

/** Yields, in batches, the vectors that the team's store holds for these keys. */
export async function* publishedVectors(uri: string, modelId: string, keys: number[], signal: AbortSignal) {
  const table = await withTimeout(openPublished(uri, PREFIX + tableNameOf(modelId)), READ_TIMEOUT_MS, signal);
  const batches = rowsOf(table, keys);
  for (;;) {
    signal.throwIfAborted();
    const batch = await withTimeout(batches.next(), READ_TIMEOUT_MS, signal);
    if (batch.done) return;
    // Two publishers at once can each add a key.
    yield [...new Map<number, KeyedVector>(batch.value.map((row) => [row.key, row])).values()];
  }
}

/** Adds the vectors of `keys` that the store lacks. It never deletes: other branches need theirs. */
export async function publishVectors(
  uri: string,
  modelId: string,
  vectors: Vectors,
  keys: number[],
): Promise<{ added: number; total: number }> {
  const name = PREFIX + tableNameOf(modelId);
  const { connection, found } = await withTimeout(connect(uri, name), PUBLISH_TIMEOUT_MS);
  let table = found;
  const publishedKeys = table ? await keysOf(table) : new Set();
  let added = 0;
  for await (const rows of vectors.rows(keys.filter((key) => !publishedKeys.has(key)))) {
    if (rows.length === 0) continue;
    const data = arrowVectors(rows);
    table ??= await connection.createEmptyTable(name, data.schema, { existOk: true });
    await table.add(data);
    added += rows.length;
  }
  if (table && added > 0) {
    const { numIndices, numRows, fragmentStats } = await table.stats();
    if (numIndices === 0) await table.createIndex('key', { config: (await loadLance()).Index.btree() });
    if (fragmentStats.numFragments > MAX_SMALL_FILES + numRows / 1e6) await table.optimize();
  }
  return { added, total: publishedKeys.size + added };
}
