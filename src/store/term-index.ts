// The chunk table's terms in memory. It scores as a fresh full-text index of LanceDB's does. That takes a millisecond for
// a rare term and tens for a common one, and reads all rows again for each term until it has indexed them.
import type { Table } from '@lancedb/lancedb';
import type { Data, Utf8 } from 'apache-arrow';
import { inGroups } from '../text/groups';
import { numbersIn } from './columns';
import { NO_POSTINGS, type ChunkEntry, type Postings } from './records';
import { TERM_COLUMNS, type TermColumn } from './rows';
import { hashesOf, termBlockOf, type TermBlock } from './term-block';

/** A write that is undone frees its row ids for other text, so a row is known by its id and its chunk's key. */
type Segment = Record<TermColumn, TermBlock> & Record<'rowIds' | 'keys', Float64Array>;

/** A segment in one version of the table, with the id of each row's chunk. */
interface LiveSegment {
  segment: Segment;
  ids: Int32Array;
}

/** For each column, the chunks that hold any of the space-separated terms. */
export type TermLookup = Record<TermColumn, (terms: string) => Postings>;

/** The usual constants of BM25, which LanceDB uses too. */
const K1 = 1.2;
const B = 0.75;
/** The id of a row that was deleted. */
const NO_CHUNK = -1;
/** A segment of this size is built in a few hundredths of a second, during which no query is answered. */
const SEGMENT_ROWS = 4000;

async function readSegment(table: Table, rowIds: number[]): Promise<Segment> {
  const rows = await table
    .takeRowIds(rowIds)
    .select(['key', ...TERM_COLUMNS])
    .withRowId()
    .toArrow();
  const blockOf = (column: TermColumn) => termBlockOf(rows.getChild(column)?.data as readonly Data<Utf8>[]);
  return {
    rowIds: numbersIn(rows, '_rowid'),
    keys: numbersIn(rows, 'key'),
    body: blockOf('body'),
    names: blockOf('names'),
  };
}

/** Looks terms up in one column of one version. */
function columnLookup(column: TermColumn, segments: LiveSegment[], chunks: ChunkEntry[]): (terms: string) => Postings {
  let [rowCount, termCount] = [0, 0];
  for (const { segment, ids } of segments) {
    segment[column].lengths.forEach((length, row) => {
      if (length === 0 || ids[row] === NO_CHUNK) return;
      rowCount++;
      termCount += length;
    });
  }
  const meanLength = termCount / rowCount;

  /** The ids of the chunks with the term, and its score in each. */
  function scoresOf(hash: number) {
    const ranges = segments.flatMap(({ segment: { [column]: block }, ids }) => {
      const term = block.terms.indexOf(hash);
      return term < 0 ? [] : { block, ids, start: block.starts[term] ?? 0, end: block.starts[term + 1] ?? 0 };
    });
    const entries = ranges.reduce((sum, { start, end }) => sum + end - start, 0);
    const [found, scores] = [new Uint32Array(entries), new Float64Array(entries)];
    let size = 0;
    for (const { block, ids, start, end } of ranges) {
      for (let entry = start; entry < end; entry++) {
        const row = block.rows[entry] ?? 0;
        const id = ids[row] ?? NO_CHUNK;
        if (id === NO_CHUNK) continue;
        const count = block.counts[entry] ?? 0;
        found[size] = id;
        scores[size++] = (count * (K1 + 1)) / (count + K1 * (1 - B + (B * (block.lengths[row] ?? 0)) / meanLength));
      }
    }
    const rarity = Math.log(1 + (rowCount - size + 0.5) / (size + 0.5));
    for (let at = 0; at < size; at++) scores[at] = (scores[at] ?? 0) * rarity;
    return { ids: found.subarray(0, size), scores: scores.subarray(0, size) };
  }

  return (terms) => {
    const lists = Array.from(new Set(hashesOf(terms)), scoresOf).filter(({ ids }) => ids.length > 0);
    const { ids, scores } = lists.length > 1 ? summed(lists) : (lists[0] ?? NO_POSTINGS);
    const found = new Array<ChunkEntry>(ids.length);
    for (let at = 0; at < ids.length; at++) found[at] = chunks[ids[at] ?? 0] as ChunkEntry;
    return { chunks: found, ids, scores };
  };
}

function summed(lists: Omit<Postings, 'chunks'>[]): Omit<Postings, 'chunks'> {
  const sums = new Map<number, number>();
  for (const { ids, scores } of lists) ids.forEach((id, at) => sums.set(id, (sums.get(id) ?? 0) + (scores[at] ?? 0)));
  return { ids: Uint32Array.from(sums.keys()), scores: Float64Array.from(sums.values()) };
}

type FindChunk = (rowId: number) => ChunkEntry | undefined;

/** Serves all versions of one table. A row never changes, so each version reads only the rows that are new to it. */
export class TermIndex {
  private segments: Segment[] = [];
  private reading: Promise<unknown> = Promise.resolve();
  /** Rows with higher ids have not been read. Undefined until a version has asked for the terms. */
  lastRowId?: number;

  /** `chunkAt` finds the version's chunks by their row ids. */
  lookupFor(table: Table, chunks: ChunkEntry[], chunkAt: FindChunk): Promise<TermLookup> {
    this.lastRowId ??= -1;
    const lookup = this.reading.then(async () => {
      const live = await this.segmentsOf(table, chunks, chunkAt);
      return { body: columnLookup('body', live, chunks), names: columnLookup('names', live, chunks) };
    });
    this.reading = lookup.catch(() => undefined);
    return lookup;
  }

  /** Afterwards only this version's segments are kept. */
  private async segmentsOf(table: Table, chunks: ChunkEntry[], chunkAt: FindChunk): Promise<LiveSegment[]> {
    const live: LiveSegment[] = [];
    const isFound = new Uint8Array(chunks.length);
    const add = (segment: Segment) => {
      const ids = new Int32Array(segment.rowIds.length).fill(NO_CHUNK);
      for (let row = 0; row < ids.length; row++) {
        const chunk = chunkAt(segment.rowIds[row] ?? 0);
        if (!chunk || chunk.key !== segment.keys[row] || isFound[chunk.id]) continue;
        isFound[chunk.id] = 1;
        ids[row] = chunk.id;
      }
      if (ids.some((id) => id !== NO_CHUNK)) live.push({ segment, ids });
    };
    this.segments.forEach(add);
    const unread = chunks.filter((_, id) => !isFound[id]).map(({ rowId }) => rowId);
    for (const group of inGroups(
      unread.sort((a, b) => a - b),
      SEGMENT_ROWS,
    ))
      add(await readSegment(table, group));
    this.segments = live.map(({ segment }) => segment);
    this.lastRowId = unread.at(-1) ?? this.lastRowId;
    return live;
  }
}
