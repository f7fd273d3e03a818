import { FileRejected } from '../limits';
import { readArchive, relatedFile, xmlOf, type Archive } from '../office/archive';
import type { Document } from '../workspace';
import { named } from '../xml';
import { readContent } from './content';
import { toMarkdown } from './markdown';
import { readRoles } from './styles';

/** The text of a Word document, in the form of Markdown. */
export const readDocx = (bytes: Buffer): Document =>
  readArchive(bytes, 'DOCX', (archive) => ({ text: markdownOf(archive) }));

function markdownOf(archive: Archive): string {
  const main = relatedFile(archive, '', 'officeDocument') ?? 'word/document.xml';
  const related = (type: string) => xmlOf(archive, relatedFile(archive, main, type) ?? `word/${type}.xml`);
  const xml = xmlOf(archive, main);
  const [body] = named(readContent(xml), 'w:body');
  if (!body) throw new Error('it holds no Word document');
  const notes = ['footnote', 'endnote'].flatMap((kind) => named(readContent(related(`${kind}s`)), `w:${kind}`));
  const text = toMarkdown(body.children, notes, readRoles(related('styles'), related('numbering')));
  if (text === '' && /:(?:blip|imagedata)\b/.test(xml))
    throw new FileRejected('scanned DOCX: it holds pictures and no text');
  return text;
}
