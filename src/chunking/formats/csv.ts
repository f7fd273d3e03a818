import { CUT, type Layout } from '../layout';
import { CHUNK_SIZE } from '../limits';
import type { Lines } from '../lines';
import { keepWhole } from './sections';

/** Groups of records, each indexed with the header that names its columns. */
export function csv(lines: Lines): Layout {
  const cutCosts = new Float32Array(lines.count).fill(CUT.between);
  const headerRow = lines.rows.findIndex((_, row) => !lines.isBlank(row));
  let headerEnd = lines.end(headerRow);
  /** Where a record began whose quoted field is still open. */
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
