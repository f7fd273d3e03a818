// The ZIP archive of XML files that DOCX, XLSX, PPTX and the OpenDocument formats all are.
import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { decode } from '../decode';
import { LIMITS, megabytes, FileRejected, refuseIfBroken } from '../limits';
import type { Document } from '../workspace';
import { keepOnly, named, readXml } from '../xml';
import { refuseOtherFormat, wrongExtension } from './other-format';

/** The name that users know a format by, which is also its extension. */
export type OfficeFormat = 'DOCX' | 'XLSX' | 'PPTX' | 'ODT' | 'ODS' | 'ODP';

/** The XML files of the archive, by their paths in lower case. */
export type Archive = Map<string, Uint8Array>;

export interface Relationship {
  id: string;
  /** The last word of the type's address, such as `worksheet`. */
  type: string;
  /** A path in the archive. */
  target: string;
}

const MAIN_FILES: Record<string, OfficeFormat> = {
  'word/document.xml': 'DOCX',
  'xl/workbook.xml': 'XLSX',
  'ppt/presentation.xml': 'PPTX',
};
const OPEN_DOCUMENT_TYPES: Record<string, OfficeFormat> = { text: 'ODT', spreadsheet: 'ODS', presentation: 'ODP' };

/** Unpacks the file for `read`. Whatever fails in either is a refusal that names the format. */
export function readArchive(bytes: Buffer, format: OfficeFormat, read: (archive: Archive) => Document): Document {
  refuseOtherFormat(bytes, format);
  return refuseIfBroken(format, () => {
    const isSpreadsheet = format === 'XLSX' || format === 'ODS';
    const archive = unpack(bytes, isSpreadsheet ? LIMITS.unpackedSheetBytes : LIMITS.unpackedBytes);
    const actual = formatOf(archive) ?? format;
    if (actual !== format) throw wrongExtension(actual, format);
    return read(archive);
  });
}

/** No entry grows beyond the size that it declares. */
function unpack(bytes: Buffer, limit: number): Archive {
  let unpacked = 0;
  const entries = unzipSync(bytes, {
    filter({ name, size, originalSize }) {
      if (!/\.(xml|rels)$|^mimetype$/i.test(name)) return false;
      unpacked += Math.max(size, originalSize);
      if (unpacked <= limit) return true;
      throw new FileRejected(`too large: unpacks to over the limit of ${megabytes(limit)}`);
    },
  });
  // Some zip programs on Windows write backslashes.
  return new Map(Object.entries(entries).map(([name, xml]) => [name.replaceAll('\\', '/').toLowerCase(), xml]));
}

function formatOf(archive: Archive): OfficeFormat | undefined {
  const type = /\.opendocument\.(text|spreadsheet|presentation)/.exec(xmlOf(archive, 'mimetype'))?.[1];
  return type ? OPEN_DOCUMENT_TYPES[type] : Object.entries(MAIN_FILES).find(([file]) => archive.has(file))?.[1];
}

/** Empty for a file that is missing. */
export function xmlOf(archive: Archive, name = ''): string {
  const { buffer, byteOffset, length } = archive.get(name) ?? new Uint8Array();
  const bytes = Buffer.from(buffer, byteOffset, length);
  return (isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : (decode(bytes) ?? '')).replace(/\r\n?/g, '\n');
}

/** What `source` refers to within the archive. The archive itself is the source `''`. */
export function relationshipsOf(archive: Archive, source: string): Relationship[] {
  const { dir, base } = path.posix.parse(source);
  const xml = xmlOf(archive, path.posix.join(dir, '_rels', `${base}.rels`));
  return named(readXml(xml, keepOnly('rel:Relationship')), 'rel:Relationship')
    .map(({ attributes: { Id = '', Type = '', Target = '' } }) => ({
      id: Id,
      type: Type.slice(Type.lastIndexOf('/') + 1),
      target: path.posix
        .join(Target.startsWith('/') ? '/' : `/${dir}`, Target)
        .slice(1)
        .toLowerCase(),
    }))
    .filter(({ target }) => archive.has(target));
}

/** The path of the file to which `source` has a relationship of this type. */
export function relatedFile(archive: Archive, source: string, type: string): string | undefined {
  return relationshipsOf(archive, source).find((relationship) => relationship.type === type)?.target;
}
