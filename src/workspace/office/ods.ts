import type { Document } from '../workspace';
import { named, type XmlElement } from '../xml';
import { readArchive, type Archive } from './archive';
import { countOf, PARAGRAPHS, paragraphText, readBody } from './open-content';
import { MAX_COLUMNS, Sheets } from './sheets';

/** The sheets of an OpenDocument spreadsheet as CSV. */
export const readOds = (bytes: Buffer): Document => readArchive(bytes, 'ODS', readSheets);

/** A cell or a row is written once, with how often it repeats. The empty ones at a sheet's edge repeat a million times. */
function readSheets(archive: Archive): Document {
  const sheets = new Sheets();
  let cells: string[] = [];
  let column = 0;
  /** Rows are held until their table ends, because only then is its name seen. */
  let rows: { cells: string[]; first: number; count: number }[] = [];
  let row = 1;
  readBody(archive, 'ODS', (element, parent) => {
    const { name, attributes, children } = element;
    if (name === 'table:table-cell' || name === 'table:covered-table-cell') {
      const [text, end] = [cellText(element), column + countOf(attributes['number-columns-repeated'])];
      for (; text && column < Math.min(end, MAX_COLUMNS); column++) cells[column] = text;
      column = end;
    } else if (name === 'table:table-row') {
      const count = countOf(attributes['number-rows-repeated']);
      if (cells.length > 0) rows.push({ cells, first: row, count });
      [cells, column, row] = [[], 0, row + count];
    } else if (name === 'table:table') {
      // A table elsewhere is the stored copy of what a formula took from another program.
      if (parent === 'office:spreadsheet') {
        sheets.start(attributes.name);
        for (const { cells, first, count } of rows) for (let at = 0; at < count; at++) sheets.add(first + at, cells);
      }
      [rows, row] = [[], 1];
    } else if (!name.startsWith('draw:')) {
      return PARAGRAPHS.includes(name) ? [element] : children;
    }
    return [];
  });
  return sheets.document();
}

/** As the cell shows it, but a date in ISO 8601: a reader cannot tell what 01/02/2024 means. */
function cellText({ attributes, children }: XmlElement): string {
  const date = attributes['date-value']?.replace(/T00:00:00$/, '').replace('T', ' ');
  const shown = named(children, ...PARAGRAPHS).map((paragraph) => paragraphText(paragraph));
  return (date ?? (shown.join(' ') || (attributes.value ?? ''))).trim();
}
