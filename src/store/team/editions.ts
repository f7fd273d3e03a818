// The tables of one edition of a repository: written once, read by any server, and dropped when it has been replaced.
import type { Table } from '@lancedb/lancedb';
import { Field, Schema, Table as ArrowTable, Utf8, type RecordBatch } from 'apache-arrow';
import { loadCatalog } from '../catalog';
import { termIndex } from '../chunk-table';
import { tableOf, textColumn, textsIn } from '../columns';
import { fileReader } from '../file-reader';
import { CHUNK_SCHEMA, TERM_COLUMNS } from '../rows';
import { tableIfThere } from '../shared-vectors';
import type { Snapshot, Store } from '../store';
import { arrowVectors, INDEX_FROM, loadVectors, vectorIndex, type Vectors } from '../vector-table';
import type { Edition } from './register';
import { tableNamed, type TeamStore } from './team-store';
import { TermCounter, TermCounts } from './term-counts';

const PARTS = ['chunks', 'vectors', 'terms'] as const;
const TERMS_SCHEMA = new Schema([new Field('counts', new Utf8())]);
const ROWS_PER_COMMIT = 20_000;
/** The postings cache of an open edition has room for about this many terms that occur in every chunk. */
const CACHED_TERMS = 10;
const MIN_CACHED_POSTINGS = 20_000;

const editionTableName = (id: string, part: (typeof PARTS)[number]) => tableNamed(`${id}_${part}`);

async function* piecesOf(table: Table): AsyncGenerator<ArrowTable> {
  let batches: RecordBatch[] = [];
  for await (const batch of table.query()) {
    batches.push(batch);
    if (batches.reduce((rows, { numRows }) => rows + numRows, 0) < ROWS_PER_COMMIT) continue;
    yield new ArrowTable(batches);
    batches = [];
  }
  if (batches.length > 0) yield new ArrowTable(batches);
}

async function writeChunks({ lance, connection }: TeamStore, id: string, source: Table | undefined): Promise<void> {
  const table = await connection.createEmptyTable(editionTableName(id, 'chunks'), CHUNK_SCHEMA);
  const counter = new TermCounter();
  for await (const rows of source ? piecesOf(source) : []) {
    await table.add(rows);
    for (const column of TERM_COLUMNS) {
      const termsAt = textsIn(rows, column);
      for (let row = 0; row < rows.numRows; row++) counter.add(column, termsAt(row));
    }
  }
  for (const column of TERM_COLUMNS) await table.createIndex(column, { config: termIndex(lance) });
  table.close();
  const counts = tableOf(TERMS_SCHEMA, [textColumn([counter.finish().bytes.toString('base64')])]);
  (await connection.createTable(editionTableName(id, 'terms'), counts)).close();
}

async function writeVectors({ lance, connection }: TeamStore, id: string, vectors: Vectors, keys: number[]) {
  let table: Table | undefined;
  for await (const rows of vectors.rows(keys)) {
    if (rows.length === 0) continue;
    const data = arrowVectors(rows);
    table ??= await connection.createEmptyTable(editionTableName(id, 'vectors'), data.schema);
    await table.add(data);
  }
  if (keys.length >= INDEX_FROM) await table?.createIndex('vector', { config: vectorIndex(lance, keys.length) });
  table?.close();
}

/** Copies a local index that nobody is writing. No reader sees the copy before the register names it. */
export async function writeEdition(store: TeamStore, id: string, local: Store, model: string | undefined) {
  const catalog = await local.chunks.view();
  const vectors = model === undefined ? undefined : await local.vectorsOf(model).view();
  const stored = await vectors?.keys();
  const embedded = catalog.keys.filter((key) => stored?.has(key));
  await store.guard(async () => {
    if (catalog.files.length === 0) await writeChunks(store, id, undefined);
    else await local.chunks.inspect((table) => writeChunks(store, id, table));
    if (vectors) await writeVectors(store, id, vectors, [...new Set(embedded)]);
  });
  return {
    model: embedded.length > 0 ? model : undefined,
    languages: [...new Set(catalog.files.map(({ language }) => language))],
    files: catalog.files.filter(({ skipped }) => !skipped).length,
    chunks: catalog.chunks.length,
    embedded: embedded.length,
  };
}

/** Its vectors are left out unless they are this model's. */
export function readEdition({ connection, guard }: TeamStore, edition: Edition, model?: string): Promise<Snapshot> {
  const { id, chunks, embedded } = edition;
  return guard(async () => {
    const table = await connection.openTable(editionTableName(id, 'chunks'));
    const cached = Math.max(MIN_CACHED_POSTINGS, chunks * CACHED_TERMS);
    const catalog = await loadCatalog(table, await fileReader()(table), guard, { cachedPostings: cached });
    if (!model || model !== edition.model) return { catalog };
    const vectors = await loadVectors(await connection.openTable(editionTableName(id, 'vectors')), guard);
    return { catalog, meaning: { vectors, share: embedded / chunks } };
  });
}

export function readTermCounts({ connection, guard }: TeamStore, id: string): Promise<TermCounts> {
  return guard(async () => {
    const table = await connection.openTable(editionTableName(id, 'terms'));
    const rows = await table.query().toArrow();
    table.close();
    return new TermCounts(Buffer.from(textsIn(rows, 'counts')(0), 'base64'));
  });
}

/** Drops an edition's tables, even if it was never finished and some are missing. */
export function dropEdition({ connection, guard }: TeamStore, id: string): Promise<void> {
  return guard(async () => {
    for (const name of PARTS.map((part) => editionTableName(id, part))) {
      await connection.dropTable(name).catch(async (error: unknown) => {
        if (await tableIfThere(connection, name)) throw error;
      });
    }
  });
}
