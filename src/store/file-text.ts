import type { Document } from '../workspace/workspace';
import type { Catalog } from './catalog';
import type { IndexedFile } from './records';

/** A file's text as it was indexed, put together from its chunks. */
export async function indexedDocument(file: IndexedFile, catalog: Catalog): Promise<Document> {
  const chunks = await catalog.fetch(file.chunks);
  const lines: string[] = [];
  for (const { startLine, text, blanks } of chunks) {
    const own = text.split('\n');
    // The later parts of an overlong line.
    if (startLine <= lines.length) own[0] = `${lines.pop()}${own[0]}`;
    for (let blank = 0; lines.length < startLine - 1; blank++) lines.push(blanks?.[blank] ?? '');
    for (const line of own) lines.push(line);
  }
  const parts = chunks.map(({ startLine, endLine, page, cell }) => ({ startLine, endLine, page, cell }));
  return { text: lines.join('\n'), parts };
}
