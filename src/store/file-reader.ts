import type { Table } from '@lancedb/lancedb';
import { roleOf, type FileRole } from '../text/file-role';
import { numbersIn, textsIn } from './columns';
import type { ChunkEntry, FileRecord, IndexedFile } from './records';

/** Files by the id of their own row, in the order in which they were written. */
type FilesByRow = Map<number, IndexedFile>;

// The fields are listed one by one: objects that are spread together each get a shape of their own, which slows ranking
// several times.
function newFile(rowId: number, path: string, role: FileRole, record: FileRecord): IndexedFile {
  const { stamp, rules, language, category, imports, skipped, scan } = record;
  const chunks: ChunkEntry[] = [];
  return { id: 0, rowId, path, role, stamp, rules, language, category, imports, skipped, scan, chunks };
}

function addChunk(file: IndexedFile, rowId: number, startLine: number, endLine: number, key: number): void {
  file.chunks.push({ id: 0, rowId, file, startLine, endLine, key });
}

/** Files are copied because each version assigns its own ids, and a query may still be using the previous version. */
function copyOf(known: IndexedFile): IndexedFile {
  const file = newFile(known.rowId, known.path, known.role, known);
  for (const { rowId, startLine, endLine, key } of known.chunks) addChunk(file, rowId, startLine, endLine, key);
  return file;
}

async function readFrom(table: Table, firstRowId: number, files: FilesByRow): Promise<void> {
  const query = table.query().select(['path', 'startLine', 'endLine', 'key', 'file']).withRowId();
  const rows = await (firstRowId > 0 ? query.where(`_rowid >= ${firstRowId}`) : query).toArrow();
  const [pathAt, recordAt] = [textsIn(rows, 'path'), textsIn(rows, 'file')];
  const [starts, ends, keys] = ['startLine', 'endLine', 'key'].map((name) => numbersIn(rows, name));
  let file: IndexedFile | undefined;
  numbersIn(rows, '_rowid').forEach((rowId, row) => {
    const startLine = starts?.[row];
    // A file's own row comes before those of its chunks.
    if (startLine && file) return addChunk(file, rowId, startLine, ends?.[row] ?? 0, keys?.[row] ?? 0);
    const [path, record] = [pathAt(row), JSON.parse(recordAt(row)) as FileRecord];
    files.set(rowId, (file = newFile(rowId, path, roleOf(path, record.category), record)));
  });
}

async function readChanges(table: Table, known: FilesByRow): Promise<FilesByRow> {
  const files: FilesByRow = new Map();
  const fileRows = known.size > 0 && (await table.query().where('`startLine` = 0').select([]).withRowId().toArrow());
  for (const rowId of fileRows ? numbersIn(fileRows, '_rowid').sort() : [0]) {
    const file = known.get(rowId);
    // A file whose rows continue in another fragment may have been partly moved, so it is read again.
    if (!file || (file.chunks.at(-1)?.rowId ?? rowId) !== rowId + file.chunks.length) {
      await readFrom(table, rowId, files);
      break;
    }
    files.set(rowId, copyOf(file));
  }
  return files;
}

/**
 * Returns a function that lists a version's files by path. A row never changes and its id is never used again, so
 * after a write it reads only the new rows.
 */
export function fileReader(): (table: Table) => Promise<IndexedFile[]> {
  let last: { table?: string; files: FilesByRow } = { files: new Map() };
  return async (table) => {
    const files = await readChanges(table, last.table === table.name ? last.files : new Map<number, IndexedFile>());
    last = { table: table.name, files };
    const byPath = new Map<string, IndexedFile>();
    for (const file of files.values()) {
      // A file that is there twice is half replaced: the later rows count, and a stamp that matches nothing has it
      // written again. That goes on a copy, since in the next version the earlier rows may be gone.
      byPath.set(file.path, byPath.has(file.path) ? Object.assign(copyOf(file), { stamp: '' }) : file);
    }
    return [...byPath.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
  };
}
