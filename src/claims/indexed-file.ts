import type { Catalog } from '../store/catalog';
import { definedIn, type IndexedFile } from '../store/records';
import type { CodeFile } from './evidence';
import { linesOf, linked, type Line } from './lines';

/** A file's lines as its chunks hold them, with the comments, strings and definitions that its parser found. */
export async function readIndexed(file: IndexedFile, catalog: Catalog): Promise<CodeFile> {
  const chunks = await catalog.fetch(file.chunks);
  const lines: Line[] = [];
  for (const { startLine, text, inert } of chunks) {
    // Skip the later chunks of an overlong line.
    if (startLine <= lines.length) continue;
    while (lines.length < startLine - 1) lines.push(...linesOf(file.path, lines.length + 1, '', []));
    const spans = inert.flatMap((start, at) => (at % 2 === 0 ? { start, end: inert[at + 1] ?? start } : []));
    for (const line of linesOf(file.path, startLine, text, spans)) lines.push(line);
  }
  return { lines: linked(lines), definitions: chunks.flatMap(definedIn).filter(({ kind }) => kind !== 'section') };
}
