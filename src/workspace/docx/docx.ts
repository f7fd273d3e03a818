import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { messageOf } from '../../text/errors';
import { decode } from '../decode';
import { LIMITS, megabytes, Refusal } from '../limits';
import type { Document } from '../workspace';
import { readContent } from './content';
import { toMarkdown } from './markdown';
import { readRoles } from './styles';
import { keeping, named, readXml } from './xml';

/** Word wraps a password-protected document in the container of its old .doc format. */
const OLD_CONTAINER = 'd0cf11e0';

/** The XML files of the archive, by their paths in lower case. */
type Parts = Map<string, Uint8Array>;

/** The text of a Word document, in the form of Markdown. */
export function readDocx(bytes: Buffer): Document {
  if (bytes.toString('hex', 0, 4) === OLD_CONTAINER) {
    throw new Refusal(
      bytes.includes('WordDocument', 0, 'utf16le')
        ? 'old .doc format under a .docx name: save it as DOCX'
        : 'encrypted DOCX: save a copy without a password',
    );
  }
  try {
    return { text: markdownOf(unpack(bytes)) };
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`broken DOCX: ${messageOf(error)}`);
  }
}

function markdownOf(parts: Parts): string {
  const main = relatedPart(parts, '', 'officeDocument') ?? 'word/document.xml';
  const related = (type: string) => xmlOf(parts, relatedPart(parts, main, type) ?? `word/${type}.xml`);
  const xml = xmlOf(parts, main);
  const [body] = named(readContent(xml), 'w:body');
  if (!body) throw new Error('it holds no Word document');
  const notes = ['footnote', 'endnote'].flatMap((kind) => named(readContent(related(`${kind}s`)), `w:${kind}`));
  const text = toMarkdown(body.children, notes, readRoles(related('styles'), related('numbering')));
  if (text === '' && /:(?:blip|imagedata)\b/.test(xml))
    throw new Refusal('scanned DOCX: it holds pictures and no text');
  return text;
}

/** No entry grows beyond the size that it declares. */
function unpack(bytes: Buffer): Parts {
  let unpacked = 0;
  const entries = unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(xml|rels)$/i.test(name)) return false;
      unpacked += Math.max(size, originalSize);
      if (unpacked <= LIMITS.unpackedBytes) return true;
      throw new Refusal(`too large: unpacks to over the limit of ${megabytes(LIMITS.unpackedBytes)}`);
    },
  });
  // Some zip programs on Windows write backslashes.
  return new Map(Object.entries(entries).map(([name, xml]) => [name.replaceAll('\\', '/').toLowerCase(), xml]));
}

/** Empty for a part that is missing. */
function xmlOf(parts: Parts, name: string): string {
  const bytes = Buffer.from(parts.get(name) ?? []);
  return (isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : (decode(bytes) ?? '')).replace(/\r\n?/g, '\n');
}

/** The path of the part to which `source` has a relationship of this type. The archive itself is the source `''`. */
function relatedPart(parts: Parts, source: string, type: string): string | undefined {
  const { dir, base } = path.posix.parse(source);
  const relationships = xmlOf(parts, path.posix.join(dir, '_rels', `${base}.rels`));
  return named(readXml(relationships, keeping('rel:Relationship')), 'rel:Relationship')
    .filter(({ attributes }) => attributes.Type?.endsWith(`/${type}`))
    .map(({ attributes: { Target = '' } }) => path.posix.join(Target.startsWith('/') ? '/' : `/${dir}`, Target))
    .map((target) => target.slice(1).toLowerCase())
    .find((target) => parts.has(target));
}
