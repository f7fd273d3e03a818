// The chunk table's terms in memory. It scores as LanceDB's full-text index does, which takes a millisecond for a rare
// term and tens for a common one, and which reads all rows again for each term until it has indexed them.
import type { Table } from '@lancedb/lancedb';
import type { Data, Utf8 } from 'apache-arrow';
import { inGroups } from '../text/groups';
import { numbersIn } from './columns';
import { NO_POSTINGS, type ChunkEntry, type Postings } from './records';
import { TERM_COLUMNS, type TermColumn } from './rows';
import { hashesOf, termBlockOf, type TermBlock } from './term-block';

type Segment = Record<TermColumn, TermBlock> & { rowIds: Float64Array };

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
    .select([...TERM_COLUMNS])
    .withRowId()
    .toArrow();
  const blockOf = (column: TermColumn) => termBlockOf(rows.getChild(column)?.data as readonly Data<Utf8>[]);
  return { rowIds: numbersIn(rows, '_rowid'), body: blockOf('body'), names: blockOf('names') };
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

/** Serves all versions of one table. A row never changes and row ids only grow, so each version adds only its new rows. */
export class TermIndex {
  private segments: Segment[] = [];
  private reading: Promise<unknown> = Promise.resolve();
  /** The rows from this id on have not been read. */
  nextRowId = 0;
  /** Whether any version has asked for it. */
  isInUse = false;

  /**
   * Reads the version's new rows. `chunkAt` finds its chunks by their row ids. Undefined for a version so old that some
   * of its rows have been dropped here.
   */
  lookupFor(
    table: Table,
    chunks: ChunkEntry[],
    chunkAt: (rowId: number) => ChunkEntry | undefined,
  ): Promise<TermLookup | undefined> {
    this.isInUse = true;
    const lookup = this.reading.then(async () => {
      const firstNewRowId = this.nextRowId;
      await this.readNewRows(table, chunks);
      let chunksFound = 0;
      const live = this.segments.flatMap((segment) => {
        const ids = new Int32Array(segment.rowIds.map((rowId) => chunkAt(rowId)?.id ?? NO_CHUNK));
        const count = ids.reduce((sum, id) => sum + Number(id !== NO_CHUNK), 0);
        chunksFound += count;
        return count > 0 ? { segment, ids } : [];
      });
      // Only the newest version has new rows, and no later one needs what it has deleted or moved.
      if (this.nextRowId > firstNewRowId) this.segments = live.map(({ segment }) => segment);
      if (chunksFound < chunks.length) return undefined;
      return { body: columnLookup('body', live, chunks), names: columnLookup('names', live, chunks) };
    });
    this.reading = lookup.catch(() => undefined);
    return lookup;
  }

  private async readNewRows(table: Table, chunks: ChunkEntry[]): Promise<void> {
    const rowIds = chunks.map(({ rowId }) => rowId).filter((rowId) => rowId >= this.nextRowId);
    for (const group of inGroups(
      rowIds.sort((a, b) => a - b),
      SEGMENT_ROWS,
    )) {
      this.segments.push(await readSegment(table, group));
      this.nextRowId = (group.at(-1) ?? 0) + 1;
    }
  }
}
