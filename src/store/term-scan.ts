// Finds terms in rows that no full-text index covers yet, as during a first pass. LanceDB can do that too, but it reads
// and splits every row again for each term.
import type { Table } from '@lancedb/lancedb';
import type { Data, Table as ArrowTable, Utf8 } from 'apache-arrow';
import { numbersIn } from './columns';
import { TERM_COLUMNS, type TermColumn } from './rows';

/** The terms of some rows, as Arrow holds them: one run of bytes, and the offset at which each row starts. */
interface Block {
  rowIds: Float64Array;
  bytes: Buffer;
  offsets: Int32Array;
}

/** The usual constants of BM25, which LanceDB uses too. */
const K1 = 1.2;
const B = 0.75;
const SPACE = 32;

function blocksOf(rows: ArrowTable, column: TermColumn): Block[] {
  const rowIds = numbersIn(rows, '_rowid');
  let start = 0;
  return ((rows.getChild(column)?.data ?? []) as readonly Data<Utf8>[]).map(({ values, valueOffsets, length }) => ({
    rowIds: rowIds.subarray(start, (start += length)),
    bytes: Buffer.from(values.buffer, values.byteOffset, values.byteLength),
    offsets: valueOffsets.subarray(0, length + 1),
  }));
}

/** How often each row has the term, with the row's length in bytes. */
function occurrencesIn({ rowIds, bytes, offsets }: Block, term: Buffer) {
  const found: { rowId: number; count: number; length: number }[] = [];
  const last = offsets[rowIds.length] ?? 0;
  let row = 0;
  for (let at = bytes.indexOf(term, offsets[0]); at >= 0 && at < last; at = bytes.indexOf(term, at + 1)) {
    while ((offsets[row + 1] ?? Infinity) <= at) row++;
    const [start = 0, end = 0, after, rowId = 0] = [offsets[row], offsets[row + 1], at + term.length, rowIds[row]];
    const isWholeTerm =
      (at === start || bytes[at - 1] === SPACE) && (after === end || (after < end && bytes[after] === SPACE));
    if (!isWholeTerm) continue;
    const previous = found.at(-1);
    if (previous?.rowId === rowId) previous.count++;
    else found.push({ rowId, count: 1, length: end - start });
  }
  return found;
}

/** Keeps the terms of one table in memory. A row never changes, so each version adds only its new rows. */
export class TermScan {
  private readonly blocks: Record<TermColumn, Block[]> = { body: [], names: [] };
  private nextRowId = 0;
  private reading: Promise<unknown> = Promise.resolve();
  private readonly readVersions = new WeakSet<Table>();

  /** The BM25 score of each row that has one of the space-separated `terms`. Deleted rows may be among them. */
  async scores(table: Table, column: TermColumn, terms: string): Promise<Map<number, number>> {
    const read = this.reading.then(() => this.readNewRows(table));
    this.reading = read.catch(() => undefined);
    await read;
    const blocks = this.blocks[column];
    const rows = blocks.reduce((sum, { rowIds }) => sum + rowIds.length, 0);
    const meanLength = blocks.reduce((sum, { offsets }) => sum + (offsets.at(-1) ?? 0) - (offsets[0] ?? 0), 0) / rows;
    const scores = new Map<number, number>();
    for (const term of terms.split(' ').filter(Boolean)) {
      const found = blocks.flatMap((block) => occurrencesIn(block, Buffer.from(term)));
      const inverseDocumentFrequency = Math.log(1 + (rows - found.length + 0.5) / (found.length + 0.5));
      for (const { rowId, count, length } of found) {
        const frequency = (count * (K1 + 1)) / (count + K1 * (1 - B + (B * length) / meanLength));
        scores.set(rowId, (scores.get(rowId) ?? 0) + inverseDocumentFrequency * frequency);
      }
    }
    return scores;
  }

  private async readNewRows(table: Table): Promise<void> {
    if (this.readVersions.has(table)) return;
    const query = table.query().where(`_rowid >= ${this.nextRowId}`);
    const rows = await query
      .select([...TERM_COLUMNS])
      .withRowId()
      .toArrow();
    for (const column of TERM_COLUMNS) this.blocks[column].push(...blocksOf(rows, column));
    this.nextRowId = numbersIn(rows, '_rowid').reduce((next, rowId) => Math.max(next, rowId + 1), this.nextRowId);
    this.readVersions.add(table);
  }
}
