import { createHash } from 'node:crypto';
import type { Table } from '@lancedb/lancedb';
import { Field, Int64, Schema, type Table as ArrowTable } from 'apache-arrow';
import { inGroups } from '../text/groups';
import { keyColumn, numbersIn, tableOf, vectorColumn, vectorsIn, vectorType } from './columns';
import { KeySet } from './key-set';
import type { Lance } from './lance';
import { maxVersions, VersionedTable, type Database, type Guard } from './versioned-table';

export interface KeyedVector {
  key: number;
  vector: Float32Array;
}

export interface Neighbour {
  key: number;
  similarity: number;
}

/** One version of a model's vectors. */
export interface Vectors {
  count: number;
  /** 0 while there are none. */
  dimensions: number;
  /** Oldest first. */
  keys(): Promise<KeySet>;
  rows(keys: number[]): AsyncIterable<KeyedVector[]>;
  /** Best first. `among` narrows the search to those keys; `exact` scans every vector. */
  nearest(vector: Float32Array, limit: number, options?: { among?: number[]; exact?: boolean }): Promise<Neighbour[]>;
}

const INDEX = 'vector_idx';
/** Below this many rows, a flat scan is as quick as the index. */
export const INDEX_FROM = 2000;
const MAX_UNINDEXED_ROWS = 1000;
/** During a pass, which adds rows all the time, this share of them may wait outside the index. */
const UNINDEXED_SHARE = 1 / 6;
/**
 * The index's one-bit codes are so quick to scan that partitions can be large, and for most table sizes a search reads
 * all of them. But each compaction spends seconds on splitting a partition that has grown to about three times this
 * size.
 */
const ROWS_PER_PARTITION = 6000;
const PARTITIONS_READ = 48;
/** A search picks this many times `limit` candidates by their one-bit codes, and then compares those exactly. */
const REFINE_FACTOR = 2;
/** The codes are so approximate that a shorter list of candidates could miss the nearest vectors. */
const MIN_CANDIDATES = 200;
const KEYS_PER_PREDICATE = 5000;

export const tableNameOf = (modelId: string) =>
  `vectors_${createHash('sha256').update(modelId).digest('hex').slice(0, 12)}`;

export const vectorIndex = (lance: Lance, rows: number) =>
  lance.Index.ivfRq({ distanceType: 'dot', numPartitions: Math.floor(rows / ROWS_PER_PARTITION) || 1 });

export function arrowVectors(rows: KeyedVector[]): ArrowTable {
  const dimensions = rows[0]?.vector.length ?? 0;
  const schema = new Schema([new Field('key', new Int64()), new Field('vector', vectorType(dimensions))]);
  const vectors = rows.map((row) => row.vector);
  return tableOf(schema, [keyColumn(rows.map((row) => row.key)), vectorColumn(vectors, dimensions)]);
}

const keyPredicates = (keys: number[]) =>
  inGroups(keys, KEYS_PER_PREDICATE).map((some) => `key IN (${some.join(', ')})`);

export async function keysOf(table: Table): Promise<KeySet> {
  return new KeySet(numbersIn(await table.query().select(['key']).toArrow(), 'key'));
}

export async function* rowsOf(table: Table | undefined, keys: number[]): AsyncGenerator<KeyedVector[]> {
  for (const predicate of keyPredicates(keys)) {
    const rows = await table?.query().where(predicate).toArrow();
    if (!rows) return;
    const found = numbersIn(rows, 'key');
    yield vectorsIn(rows, 'vector').map((vector, row) => ({ key: found[row] ?? 0, vector }));
  }
}

const NO_VECTORS: Vectors = {
  count: 0,
  dimensions: 0,
  keys: () => Promise.resolve(new KeySet(new Float64Array())),
  rows: (keys) => rowsOf(undefined, keys),
  nearest: () => Promise.resolve([]),
};

async function dimensionsOf(table: Table): Promise<number> {
  const field = (await table.schema()).fields.find(({ name }) => name === 'vector');
  return (field?.type as ReturnType<typeof vectorType>).listSize;
}

export async function loadVectors(table: Table | undefined, guard: Guard): Promise<Vectors> {
  if (!table) return NO_VECTORS;
  let keys: Promise<KeySet> | undefined;
  return {
    count: await table.countRows(),
    dimensions: await dimensionsOf(table),
    keys: () => (keys ??= guard(() => keysOf(table))),
    rows: (keys) => rowsOf(table, keys),
    nearest: (vector, limit, { among, exact } = {}) =>
      guard(async () => {
        const query = table.vectorSearch(vector).distanceType('dot').select(['key', '_distance']).limit(limit);
        if (among) query.where(keyPredicates(among).join(' OR ') || 'false');
        if (exact) query.bypassVectorIndex();
        const refine = Math.max(REFINE_FACTOR, Math.ceil(MIN_CANDIDATES / limit));
        const rows = await query.nprobes(PARTITIONS_READ).refineFactor(refine).toArrow();
        const distances = numbersIn(rows, '_distance');
        return Array.from(numbersIn(rows, 'key'), (key, row) => ({ key, similarity: 1 - (distances[row] ?? 1) }));
      }),
  };
}

/** Each model has a table of its own, so vectors of two models cannot mix. */
export class VectorTable extends VersionedTable<Vectors> {
  constructor(database: Database, modelId: string) {
    super(database, tableNameOf(modelId), 'meaning', loadVectors);
  }

  async add(rows: KeyedVector[]): Promise<void> {
    if (rows.length === 0) return;
    const dimensions = (await this.inspect(dimensionsOf)) ?? rows[0]?.vector.length;
    const other = rows.find(({ vector }) => vector.length !== dimensions);
    if (other) throw new Error(`The embedding model gave ${other.vector.length} dimensions after ${dimensions}.`);
    const data = arrowVectors(rows);
    await this.write(
      (table) => table.add(data),
      (name) => this.database.connection.createEmptyTable(name, data.schema),
    );
  }

  remove(keys: number[]): Promise<void> {
    return this.write(async (table) => {
      for (const predicate of keyPredicates(keys)) await table.delete(predicate);
      await this.compactFully(table);
    });
  }

  /** Indexes and compacts when that is worth the time. */
  async tidy({ passRunning }: { passRunning: boolean }): Promise<void> {
    const found = await this.inspect(async (table, versions) => ({
      versions,
      rows: await table.countRows(),
      index: await table.indexStats(INDEX),
    }));
    if (!found) return;
    const { versions, rows, index } = found;
    const unindexed = index?.numUnindexedRows ?? rows;
    const overdue =
      rows >= INDEX_FROM &&
      unindexed > (passRunning ? Math.max(INDEX_FROM, rows * UNINDEXED_SHARE) : MAX_UNINDEXED_ROWS);
    if (!overdue && (passRunning || versions <= maxVersions(rows))) return;
    await this.write((table) => {
      if (overdue && (!index || !passRunning)) return this.rebuildIndex(table, rows, index !== undefined);
      return passRunning ? this.compact(table) : this.compactFully(table);
    });
  }

  /** Compacting comes first, while there is no index whose rows it would have to move. */
  private async rebuildIndex(table: Table, rows: number, hasIndex: boolean): Promise<void> {
    if (hasIndex) await table.dropIndex(INDEX);
    await this.compact(table);
    await table.createIndex('vector', { config: vectorIndex(this.database.lance, rows) });
    await this.compact(table);
  }

  /** LanceDB updates an index last, so only a second round merges the new rows' files and frees the old index. */
  private async compactFully(table: Table): Promise<void> {
    await this.compact(table);
    await this.compact(table);
  }
}
