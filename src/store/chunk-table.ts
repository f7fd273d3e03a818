import type { Table } from '@lancedb/lancedb';
import { loadCatalog, type Catalog } from './catalog';
import type { FileRows } from './records';
import { arrowTableOf, CHUNK_SCHEMA, LAST_INDEX, TERM_COLUMNS } from './rows';
import { compact, VersionedTable, type Database } from './versioned-table';

/** Rows outside the full-text index are scanned for every term of a query. */
const MOST_UNINDEXED_ROWS = 300;
/** Every commit leaves a version and a small file behind. */
const MOST_VERSIONS = 30;
const PATHS_A_DELETE = 2000;

const sqlString = (text: string) => `'${text.replaceAll("'", "''")}'`;

export class ChunkTable extends VersionedTable<Catalog> {
  constructor(database: Database) {
    super(database, 'chunks', 'keywords', loadCatalog);
  }

  /** Drops the rows of `removed`, then adds `added`. */
  replace(removed: string[], added: FileRows[]): Promise<void> {
    const create = (name: string) => this.database.connection.createEmptyTable(name, CHUNK_SCHEMA);
    return this.unseen(() =>
      this.use(async (table) => {
        for (let at = 0; at < removed.length; at += PATHS_A_DELETE) {
          const paths = removed.slice(at, at + PATHS_A_DELETE).map(sqlString);
          await table.delete(`path IN (${paths.join(', ')})`);
        }
        if (added.length > 0) await table.add(arrowTableOf(added));
        // A growing table is indexed each time it has tripled, so that it can be searched early at a bounded cost.
        const index = await table.indexStats(LAST_INDEX);
        if (!index || index.numUnindexedRows > 2 * index.numIndexedRows) await this.indexTerms(table);
      }, create),
    );
  }

  /** Whether `tidy` would pay. */
  async untidy(): Promise<boolean> {
    const untidy = await this.use(async (table) => {
      const index = await table.indexStats(LAST_INDEX);
      if (!index || index.numUnindexedRows > Math.min(MOST_UNINDEXED_ROWS, index.numIndexedRows / 10)) return true;
      return (await table.listVersions()).length > MOST_VERSIONS;
    });
    return untidy ?? false;
  }

  /** Brings the full-text indexes up to date and frees what edits left behind. */
  async tidy(): Promise<void> {
    await this.use(async (table) => {
      if (!(await table.indexStats(LAST_INDEX))) await this.indexTerms(table);
      await compact(table);
    });
  }

  private async indexTerms(table: Table): Promise<void> {
    for (const column of TERM_COLUMNS) {
      const config = this.database.lance.Index.fts({
        baseTokenizer: 'whitespace',
        withPosition: false,
        lowercase: false,
        stem: false,
        removeStopWords: false,
        asciiFolding: false,
        maxTokenLength: 200,
      });
      await table.createIndex(column, { config, replace: true });
    }
  }
}
