// Rows of any spreadsheet format, written as CSV with one line for each row.
import { SHEET_HEADING } from '../../text/extracted';
import { checkPageCount, checkTextLength } from '../limits';
import { joinParts } from '../parts';
import type { Document } from '../workspace';
import { oneLine } from './blocks';

/** Excel's and LibreOffice's own limit. */
export const MAX_COLUMNS = 16_384;
/** Empty rows are empty lines. After more than this many, the text goes on as a new part. */
const LONGEST_GAP = 20;
/** A row is filled up to the width of its table, as in a CSV file, unless that is wider than this. */
const WIDEST_PADDING = 100;
const LONGEST_NAME = 100;

const quoted = (cell: string) =>
  /[",]/.test(cell) || cell.startsWith(SHEET_HEADING) ? `"${cell.replaceAll('"', '""')}"` : cell;

/** Collects the rows of a workbook. It counts as it goes: a small file can repeat one long text a million times. */
export class Sheets {
  private readonly parts: { sheet: string; firstRow: number; lines: string[] }[] = [];
  private name = '';
  private count = 0;
  /** The last row of the current sheet, or 0 while it has none. */
  private lastRow = 0;
  private width = 0;
  private length = 0;

  start(name = ''): void {
    checkPageCount(++this.count, 'sheets');
    this.name = oneLine(name).slice(0, LONGEST_NAME) || String(this.count);
    this.lastRow = this.width = 0;
  }

  /** `row` counts from 1. `cells` may have holes. */
  add(row: number, cells: (string | undefined)[]): void {
    checkTextLength(this.length + cells.reduce((length, cell) => length + (cell?.length ?? 0), 0));
    const texts = Array.from(cells, (cell = '') => quoted(oneLine(cell)));
    const filled = texts.findLastIndex(Boolean) + 1;
    if (filled === 0) return;
    const gap = row - this.lastRow - 1;
    this.width = Math.max(filled, gap === 0 ? Math.min(this.width, WIDEST_PADDING) : 0);
    const line = texts.slice(0, filled).join(',') + ','.repeat(this.width - filled);
    const follows = gap >= 0 && gap <= LONGEST_GAP;
    const sheet = this.name;
    if (this.lastRow === 0) this.parts.push({ sheet, firstRow: follows ? 0 : row - 1, lines: [SHEET_HEADING + sheet] });
    else if (!follows) this.parts.push({ sheet, firstRow: row, lines: [] });
    const added = '\n'.repeat(follows ? gap : 0) + line;
    this.parts.at(-1)?.lines.push(added);
    checkTextLength((this.length += added.length + 1));
    this.lastRow = row;
  }

  document(): Document {
    return joinParts(this.parts.map(({ lines, ...part }) => ({ ...part, text: lines.join('\n') })));
  }
}
