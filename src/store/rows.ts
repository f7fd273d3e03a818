import { Field, Int32, Int64, Schema, Utf8, type Table } from 'apache-arrow';
import { integerColumn, keyColumn, tableOf, textColumn } from './columns';
import type { FileRows } from './records';

/** The columns with a full-text index. Both hold terms that `text/words` made, so LanceDB only splits at spaces. */
export const TERM_COLUMNS = ['body', 'names'] as const;
/** The full-text index that is written last: when it is there, both are. */
export const LAST_INDEX = 'names_idx';
export type TermColumn = (typeof TERM_COLUMNS)[number];

const COMPRESSED = new Map([['lance-encoding:compression', 'zstd']]);

/**
 * A file is one row with `startLine` 0 and a row for each chunk. They share a table so that one commit adds them all:
 * whenever a process dies, a file is either whole or absent. In the file's own row, `detail` holds its facts for the
 * code graph and `text` their keys.
 */
export const CHUNK_SCHEMA = new Schema([
  new Field('path', new Utf8()),
  new Field('startLine', new Int32()),
  new Field('endLine', new Int32()),
  new Field('key', new Int64()),
  new Field('file', new Utf8()),
  ...['text', 'detail', ...TERM_COLUMNS].map((name) => new Field(name, new Utf8(), false, COMPRESSED)),
]);

const NO_CHUNK = { startLine: 0, endLine: 0, key: 0, text: '', detail: '', body: '', names: '' };

export function arrowTableOf(files: FileRows[]): Table {
  const rows = files.flatMap(({ path, record, chunks, facts }) => [
    { path, file: JSON.stringify(record), chunk: { ...NO_CHUNK, text: facts?.keys ?? '', detail: facts?.json ?? '' } },
    ...chunks.map((chunk) => ({ path, file: '', chunk })),
  ]);
  return tableOf(CHUNK_SCHEMA, [
    textColumn(rows.map((row) => row.path)),
    integerColumn(rows.map((row) => row.chunk.startLine)),
    integerColumn(rows.map((row) => row.chunk.endLine)),
    keyColumn(rows.map((row) => row.chunk.key)),
    textColumn(rows.map((row) => row.file)),
    ...(['text', 'detail', ...TERM_COLUMNS] as const).map((name) => textColumn(rows.map((row) => row.chunk[name]))),
  ]);
}
