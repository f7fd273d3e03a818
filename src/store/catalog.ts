import type { Table } from '@lancedb/lancedb';
import { LRUCache } from 'lru-cache';
import { roleOf } from '../text/file-role';
import { numbersIn, textsIn } from './columns';
import type { ChunkDetail, ChunkEntry, FileRecord, IndexedFile, StoredChunk } from './records';
import { LAST_INDEX, type TermColumn } from './rows';
import type { Guard } from './versioned-table';

/** Every chunk that holds a term, with the term's BM25 score there. */
export interface Postings {
  chunks: ChunkEntry[];
  scores: Float64Array;
}

/** One version of the chunk table. Paths and line numbers are in memory; text and terms stay in LanceDB. */
export interface Catalog {
  /** Sorted by path, whatever order they were written in, so that equal content ranks equally. */
  files: IndexedFile[];
  chunks: ChunkEntry[];
  byPath: Map<string, IndexedFile>;
  /** A large write is under way, and `postings` does not see all of it yet. */
  partial: boolean;
  postings(column: TermColumn, term: string): Promise<Postings>;
  fetch(entries: ChunkEntry[]): Promise<StoredChunk[]>;
}

const CACHED_POSTINGS = 2_000_000;
/** Rows outside the full-text index are scanned for each term. Past this many they are left out instead. */
export const MOST_SCANNED_ROWS = 2000;

async function readFiles(table: Table): Promise<IndexedFile[]> {
  const rows = await table.query().select(['path', 'startLine', 'endLine', 'key', 'file']).withRowId().toArrow();
  const [paths, records] = [textsIn(rows, 'path'), textsIn(rows, 'file')];
  const [starts, ends, keys, rowIds] = ['startLine', 'endLine', 'key', '_rowid'].map((name) => numbersIn(rows, name));
  const files = new Map<string, IndexedFile>();
  paths.forEach((path, row) => {
    const startLine = starts?.[row];
    const file = files.get(path);
    if (startLine && file) {
      const [rowId = 0, endLine = 0, key = 0] = [rowIds?.[row], ends?.[row], keys?.[row]];
      file.chunks.push({ id: 0, rowId, file, startLine, endLine, key });
      return;
    }
    // A file's own row comes before those of its chunks. A file that is there twice is half replaced: the later rows
    // count, and a stamp that matches nothing has it written again.
    const record = JSON.parse(records[row] ?? '') as FileRecord;
    const stamp = file ? '' : record.stamp;
    files.set(path, { ...record, stamp, id: 0, path, role: roleOf(path, record.category), chunks: [] });
  });
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

export async function loadCatalog(table: Table | undefined, guard: Guard): Promise<Catalog> {
  const files = table ? await readFiles(table) : [];
  const chunks = files.flatMap((file) => file.chunks.sort((a, b) => a.startLine - b.startLine));
  files.forEach((file, id) => (file.id = id));
  const index = await table?.indexStats(LAST_INDEX);
  const partial = chunks.length > 0 && (!index || index.numUnindexedRows > MOST_SCANNED_ROWS);
  const byRowId = new Map<number, ChunkEntry>();
  chunks.forEach((chunk, id) => {
    chunk.id = id;
    byRowId.set(chunk.rowId, chunk);
  });
  const cache = new LRUCache<string, Postings>({
    maxSize: CACHED_POSTINGS,
    sizeCalculation: (postings) => postings.chunks.length + 100,
  });

  async function postings(column: TermColumn, term: string): Promise<Postings> {
    if (!table || !index || chunks.length === 0) return { chunks: [], scores: new Float64Array() };
    const { MatchQuery } = await import('@lancedb/lancedb');
    const query = table.query().fullTextSearch(new MatchQuery(term, column));
    if (partial) query.fastSearch();
    const rows = await query.select(['_score']).withRowId().limit(chunks.length).toArrow();
    const scores = numbersIn(rows, '_score');
    const found: ChunkEntry[] = [];
    numbersIn(rows, '_rowid').forEach((rowId, row) => {
      const entry = byRowId.get(rowId);
      if (entry) scores[found.push(entry) - 1] = scores[row] ?? 0;
    });
    return { chunks: found, scores: scores.subarray(0, found.length) };
  }

  async function fetch(entries: ChunkEntry[]): Promise<StoredChunk[]> {
    if (!table || entries.length === 0) return [];
    const query = table.takeRowIds(entries.map((entry) => entry.rowId));
    const rows = await query.select(['text', 'detail']).withRowId().toArrow();
    const [texts, details] = [textsIn(rows, 'text'), textsIn(rows, 'detail')];
    const rowOf = new Map(Array.from(numbersIn(rows, '_rowid'), (rowId, row) => [rowId, row]));
    return entries.map((entry) => {
      const row = rowOf.get(entry.rowId) ?? -1;
      return { ...entry, ...(JSON.parse(details[row] ?? '') as ChunkDetail), text: texts[row] ?? '' };
    });
  }

  return {
    files,
    chunks,
    partial,
    byPath: new Map(files.map((file) => [file.path, file])),
    fetch: (entries) => guard(() => fetch(entries)),
    async postings(column, term) {
      const key = `${column} ${term}`;
      const found = cache.get(key) ?? (await guard(() => postings(column, term)));
      cache.set(key, found);
      return found;
    },
  };
}
