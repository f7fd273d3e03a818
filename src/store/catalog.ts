import type { Table } from '@lancedb/lancedb';
import type { Table as ArrowTable } from 'apache-arrow';
import { LRUCache } from 'lru-cache';
import { numbersIn, textsIn } from './columns';
import { NO_POSTINGS } from './records';
import type { ChunkDetail, ChunkEntry, IndexedFile, Postings, StoredChunk } from './records';
import { LAST_INDEX, type TermColumn } from './rows';
import { TermIndex, type TermLookup } from './term-index';
import type { Guard } from './versioned-table';

/** One version of the chunk table. Paths and line numbers are in memory; the text stays in LanceDB. */
export interface Catalog {
  /** Sorted by path, whatever order they were written in, so that equal content ranks equally. */
  files: IndexedFile[];
  chunks: ChunkEntry[];
  /** The key of each chunk's vector, by the chunk's id. */
  keys: Float64Array;
  byPath: Map<string, IndexedFile>;
  /** A large write is under way: more files will follow, and the full-text index is behind. */
  partial: boolean;
  postings(column: TermColumn, term: string): Promise<Postings>;
  /** Starts reading all terms into memory, for a process that will be asked much. `postings` then needs no query. */
  keepTerms(): void;
  /** The chunks that define a name whose letters start with this regular expression. It scans the names of all. */
  defining(pattern: string): Promise<ChunkEntry[]>;
  fetch(entries: ChunkEntry[]): Promise<StoredChunk[]>;
  /** One part of each file's stored facts, or an empty text where it has none. */
  facts(files: IndexedFile[], part: 'json' | 'keys'): Promise<string[]>;
}

const CACHED_POSTINGS = 2_000_000;
/** LanceDB scans the rows outside the full-text index for each term. Past this many, a `TermIndex` is used instead. */
export const MAX_SCANNED_ROWS = 2000;

/** A row's id is its fragment's id times this, plus the row's offset in the fragment. */
const ROW_IDS_PER_FRAGMENT = 2 ** 32;

function chunkFinder(files: IndexedFile[]): (rowId: number) => ChunkEntry | undefined {
  const fragments = new Map<number, (ChunkEntry | undefined)[]>();
  for (const { chunks } of files.toSorted((a, b) => (a.chunks[0]?.rowId ?? 0) - (b.chunks[0]?.rowId ?? 0))) {
    for (const chunk of chunks) {
      const fragment = Math.floor(chunk.rowId / ROW_IDS_PER_FRAGMENT);
      let rows = fragments.get(fragment);
      if (!rows) fragments.set(fragment, (rows = []));
      rows[chunk.rowId >>> 0] = chunk;
    }
  }
  return (rowId) => fragments.get(Math.floor(rowId / ROW_IDS_PER_FRAGMENT))?.[rowId >>> 0];
}

const rowsById = (rows: ArrowTable) => new Map(Array.from(numbersIn(rows, '_rowid'), (rowId, row) => [rowId, row]));

export async function loadCatalog(
  table: Table | undefined,
  files: IndexedFile[],
  guard: Guard,
  { cachedPostings = CACHED_POSTINGS, terms = new TermIndex() } = {},
): Promise<Catalog> {
  const chunks: ChunkEntry[] = [];
  files.forEach((file, id) => {
    file.id = id;
    for (const chunk of file.chunks) chunk.id = chunks.push(chunk) - 1;
  });
  const keys = new Float64Array(chunks.length);
  for (const { id, key } of chunks) keys[id] = key;
  const index = await table?.indexStats(LAST_INDEX);
  const partial = chunks.length > 0 && (!index || index.numUnindexedRows > MAX_SCANNED_ROWS);
  const chunkAt = chunkFinder(files);
  const cache = new LRUCache<string, Postings>({
    maxSize: cachedPostings,
    sizeCalculation: (postings) => postings.chunks.length + 100,
  });

  let loading: Promise<TermLookup> | undefined;
  let inMemory: TermLookup | undefined;
  const loadTerms = (table: Table) =>
    (loading ??= terms.lookupFor(table, chunks, chunkAt).then((lookup) => {
      cache.clear();
      return (inMemory = lookup);
    }));
  // A fault is left for the next query of the table to find.
  const keepTerms = () => void (table && loadTerms(table).catch(() => undefined));
  // After a save, reading the few new rows is quicker than a query. After a compaction, all rows are new.
  const { lastRowId } = terms;
  const isQuickToLoad =
    lastRowId !== undefined && chunks.filter(({ rowId }) => rowId > lastRowId).length <= MAX_SCANNED_ROWS;
  if (lastRowId !== undefined && !partial) keepTerms();

  async function postings(column: TermColumn, term: string): Promise<Postings> {
    if (!table || chunks.length === 0) return NO_POSTINGS;
    const lookup = inMemory ?? ((partial || isQuickToLoad) && (await guard(() => loadTerms(table))));
    if (lookup) return lookup[column](term);
    const key = `${column} ${term}`;
    const found = cache.get(key) ?? (await guard(() => queryPostings(table, column, term)));
    cache.set(key, found);
    return found;
  }

  async function queryPostings(table: Table, column: TermColumn, term: string): Promise<Postings> {
    const { MatchQuery } = await import('@lancedb/lancedb');
    const query = table.query().fullTextSearch(new MatchQuery(term, column));
    const rows = await query.select(['_score']).withRowId().limit(chunks.length).toArrow();
    const scores = numbersIn(rows, '_score');
    const found: ChunkEntry[] = [];
    numbersIn(rows, '_rowid').forEach((rowId, row) => {
      const entry = chunkAt(rowId);
      if (entry) scores[found.push(entry) - 1] = scores[row] ?? 0;
    });
    return { chunks: found, ids: new Uint32Array(found.map(({ id }) => id)), scores: scores.subarray(0, found.length) };
  }

  async function defining(pattern: string): Promise<ChunkEntry[]> {
    if (!table || chunks.length === 0) return [];
    const query = table.query().where(`regexp_like(names, '=${pattern.replaceAll("'", "''")}')`);
    const rows = await query.select(['startLine']).withRowId().limit(chunks.length).toArrow();
    return Array.from(numbersIn(rows, '_rowid'), chunkAt).filter((entry) => entry !== undefined);
  }

  async function fetch(entries: ChunkEntry[]): Promise<StoredChunk[]> {
    if (!table || entries.length === 0) return [];
    const query = table.takeRowIds(entries.map((entry) => entry.rowId));
    const rows = await query.select(['text', 'detail']).withRowId().toArrow();
    const [textAt, detailAt] = [textsIn(rows, 'text'), textsIn(rows, 'detail')];
    const rowOf = rowsById(rows);
    return entries.map(({ id, rowId, file, startLine, endLine, key }) => {
      const row = rowOf.get(rowId) ?? -1;
      return {
        id,
        rowId,
        file,
        startLine,
        endLine,
        key,
        text: textAt(row),
        ...(JSON.parse(detailAt(row)) as ChunkDetail),
      };
    });
  }

  async function facts(wanted: IndexedFile[], part: 'json' | 'keys'): Promise<string[]> {
    if (!table || wanted.length === 0) return [];
    const column = part === 'json' ? 'detail' : 'text';
    const rows = await table
      .takeRowIds(wanted.map(({ rowId }) => rowId))
      .select([column])
      .withRowId()
      .toArrow();
    const [textAt, rowOf] = [textsIn(rows, column), rowsById(rows)];
    return wanted.map(({ rowId }) => textAt(rowOf.get(rowId) ?? -1));
  }

  return {
    files,
    chunks,
    keys,
    partial,
    byPath: new Map(files.map((file) => [file.path, file])),
    defining: (pattern) => guard(() => defining(pattern)),
    fetch: (entries) => guard(() => fetch(entries)),
    facts: (wanted, part) => guard(() => facts(wanted, part)),
    postings,
    keepTerms,
  };
}
