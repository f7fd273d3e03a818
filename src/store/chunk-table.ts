import type { Table } from '@lancedb/lancedb';
import { inGroups } from '../text/groups';
import { loadCatalog, MAX_SCANNED_ROWS, type Catalog } from './catalog';
import { numbersIn } from './columns';
import { bytesOnDisk, namesIn } from './directory';
import { fileReader } from './file-reader';
import type { Lance } from './lance';
import type { FileRows } from './records';
import { arrowTableOf, CHUNK_SCHEMA, LAST_INDEX, TERM_COLUMNS } from './rows';
import { TermIndex } from './term-index';
import { maxVersions, VersionedTable, type Database } from './versioned-table';

/** Rows outside the full-text index are scanned for every term of a query; indexing them takes longer the larger the table. */
const maxUnindexed = (rows: number) => Math.min(Math.max(300, rows / 100), MAX_SCANNED_ROWS);
/** A table of up to this many rows is tidied in a fraction of a second. */
const SMALL_TABLE_ROWS = 3000;
/** The most disk space that all full-text indexes may take, as a multiple of the size of those in use. */
const MAX_INDEX_GROWTH = 1.75;
const PATHS_PER_PREDICATE = 2000;

export const termIndex = (lance: Lance) =>
  lance.Index.fts({
    baseTokenizer: 'whitespace',
    withPosition: false,
    lowercase: false,
    stem: false,
    removeStopWords: false,
    asciiFolding: false,
    maxTokenLength: 200,
  });

const sqlString = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** For each group of paths, a predicate that matches the rows which they have now, and none added later. */
async function predicatesForCurrentRows(table: Table, paths: string[]): Promise<string[]> {
  const predicates = [];
  for (const group of inGroups(paths, PATHS_PER_PREDICATE)) {
    const inGroup = `path IN (${group.map(sqlString).join(', ')})`;
    const rows = await table.query().where(inGroup).select(['startLine']).withRowId().toArrow();
    const last = numbersIn(rows, '_rowid').reduce((a, b) => Math.max(a, b), -1);
    if (last >= 0) predicates.push(`${inGroup} AND _rowid <= ${last}`);
  }
  return predicates;
}

async function coverageOf(table: Table) {
  const rows = await table.countRows();
  const index = await table.indexStats(LAST_INDEX);
  return { rows, unindexed: index?.numUnindexedRows ?? rows };
}

export class ChunkTable extends VersionedTable<Catalog> {
  /** Deleted rows stay in the full-text index, and on disk, until the table is tidied. */
  private deletedRows = 0;
  /** The table and version that this process last indexed. */
  private indexed?: string;

  constructor(database: Database) {
    const readFiles = fileReader();
    let shared: { table?: string; terms: TermIndex } = { terms: new TermIndex() };
    super(database, 'chunks', 'keywords', async (table, guard) => {
      if (shared.table !== table?.name) shared = { table: table?.name, terms: new TermIndex() };
      const { terms } = shared;
      return loadCatalog(table, table ? await readFiles(table) : [], guard, { terms });
    });
  }

  /** Adds `added`, then drops the earlier rows of `removed`. In this order, a write that fails has lost nothing. */
  replace(removed: string[], added: FileRows[]): Promise<void> {
    return this.write(
      async (table) => {
        const outdated = await predicatesForCurrentRows(table, removed);
        if (added.length > 0) await table.add(arrowTableOf(added));
        for (const predicate of outdated) this.deletedRows += (await table.delete(predicate)).numDeletedRows;
      },
      (name) => this.database.connection.createEmptyTable(name, CHUNK_SCHEMA),
    );
  }

  /** Whether the full-text indexes must be made at the end of a pass. A save puts that off for as long as possible. */
  async needsIndex(moment: 'saved' | 'scanned'): Promise<boolean> {
    const needed = await this.inspect(async (table) => {
      if (!(await table.indexStats(LAST_INDEX))) return true;
      const { rows, unindexed } = await coverageOf(table);
      if (unindexed === 0) return false;
      if (moment === 'saved') return unindexed > MAX_SCANNED_ROWS;
      // A first build ends fully indexed however it was interrupted, so that its scores are always the same.
      return unindexed > maxUnindexed(rows) || (rows <= SMALL_TABLE_ROWS && (await this.isUnedited(table)));
    });
    return needed ?? false;
  }

  index(): Promise<void> {
    return this.write((table) => this.indexTerms(table, () => false));
  }

  /** How much the table needs `tidy`: 'some' can wait for a quiet moment, and 'much' should not wait. */
  async untidiness(): Promise<'none' | 'some' | 'much'> {
    const level = await this.inspect(async (table, versions) => {
      if (versions === 1) return 'none';
      const { rows, unindexed } = await coverageOf(table);
      if (versions > maxVersions(rows) || this.deletedRows > Math.max(rows / 4, SMALL_TABLE_ROWS)) return 'much';
      const isWorthTidying =
        versions > maxVersions(rows) / 2 || unindexed > maxUnindexed(rows) || this.deletedRows > rows / 10;
      return isWorthTidying || rows <= SMALL_TABLE_ROWS || (await this.keepsOldIndexes(table)) ? 'some' : 'none';
    });
    return level ?? 'none';
  }

  /**
   * Rebuilds the full-text indexes and compacts the table, so that it matches a fresh build, scores included. Merging
   * into the old indexes would keep deleted rows in their statistics. It stops between steps if `interrupted`.
   */
  tidy(interrupted: () => boolean): Promise<void> {
    return this.write(async (table) => {
      await this.indexTerms(table, interrupted);
      if (interrupted()) return;
      await this.compact(table);
      this.deletedRows = 0;
    });
  }

  /**
   * Whether the table has never been compacted (which drops the record of its first commit) and has no deleted rows.
   */
  private async isUnedited(table: Table): Promise<boolean> {
    const commits = await namesIn(this.folderOf(table, '_transactions'));
    const deletions = await namesIn(this.folderOf(table, '_deletions'));
    return commits.some((name) => name.startsWith('0-')) && deletions.length === 0;
  }

  /**
   * Whether outdated full-text indexes take enough disk space to be worth a compaction. After a first build they do
   * not, and compacting would add a fifth to its time.
   */
  private async keepsOldIndexes(table: Table): Promise<boolean> {
    const inUse = (await table.listIndices()).reduce((sum, { sizeBytes = 0 }) => sum + sizeBytes, 0);
    return (await bytesOnDisk(this.folderOf(table, '_indices'))) > inUse * MAX_INDEX_GROWTH;
  }

  private async indexTerms(table: Table, interrupted: () => boolean): Promise<void> {
    if (this.indexed === `${table.name} ${await table.version()}`) return;
    for (const column of TERM_COLUMNS) {
      if (interrupted()) return;
      await table.createIndex(column, { config: termIndex(this.database.lance), replace: true });
    }
    this.indexed = `${table.name} ${await table.version()}`;
  }
}
