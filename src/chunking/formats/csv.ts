import { SHEET_HEADING } from '../../text/extracted';
import { CUT, type Layout } from '../layout';
import { CHUNK_SIZE } from '../limits';
import type { Lines } from '../lines';
import { keepWhole } from './sections';

/** How many rows of a sheet are searched for its header, which may stand below titles and empty rows. */
const LOWEST_HEADER_ROW = 30;

export const csv = (lines: Lines) =>
  records(
    lines,
    lines.rows.findIndex((_, row) => !lines.isBlank(row)),
  );

/** The header is the first row with several filled cells. */
export function sheet(lines: Lines): Layout {
  const filledCells = (line: string) =>
    line
      .replace(/"[^"]*"/g, 'x')
      .split(',')
      .filter(Boolean).length;
  const isHeader = (line: string) => !line.startsWith(SHEET_HEADING) && filledCells(line) > 1;
  return records(lines, Math.max(0, lines.rows.slice(0, LOWEST_HEADER_ROW).findIndex(isHeader)));
}

/** Groups of records, each indexed with the header that names its columns, and with the titles above that. */
function records(lines: Lines, headerRow: number): Layout {
  const cutCosts = new Float32Array(lines.count).fill(CUT.between);
  let headerEnd = lines.end(headerRow);
  /** The first row of the current record, while one of its quoted fields is still open. */
  let firstRow: number | undefined;
  lines.rows.forEach((line, row) => {
    const oddQuotes = line.split('"').length % 2 === 0;
    if (!oddQuotes) return;
    if (firstRow === undefined) {
      // Elsewhere than at the start of a field, a quote is a character: `5" disk`.
      if (/(?:^|[,;\t])"/.test(line)) firstRow = row;
      return;
    }
    keepWhole(lines, cutCosts, { firstRow, lastRow: row });
    if (firstRow === headerRow) headerEnd = lines.end(row);
    firstRow = undefined;
  });
  const header = lines.text.slice(0, headerEnd).trim().slice(0, CHUNK_SIZE);
  return {
    cutCosts,
    definitions: [],
    describe: ({ start, end }) =>
      start > headerEnd ? { searchText: `${header}\n${lines.text.slice(start, end)}` } : {},
  };
}
