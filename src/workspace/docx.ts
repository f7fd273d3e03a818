import { isUtf8 } from 'node:buffer';
import { unzipSync, zipSync } from 'fflate';
import mammoth from 'mammoth';
import { messageOf } from '../text/errors';
import { decode } from './decode';
import { htmlToMarkdown } from './docx-markdown';
import { LIMITS, megabytes, Refusal } from './limits';
import type { Document } from './workspace';

/** Word wraps a password-protected document in the container of its old .doc format. */
const OLD_CONTAINER = 'd0cf11e0';

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  ...['Code', 'Source Code', 'HTML Preformatted'].map((name) => `p[style-name='${name}'] => pre:separator('\\n')`),
];

/** The text of a Word document, in the form of Markdown. */
export async function readDocx(bytes: Buffer): Promise<Document> {
  if (bytes.toString('hex', 0, 4) === OLD_CONTAINER) {
    throw new Refusal(
      bytes.includes('WordDocument', 0, 'utf16le')
        ? 'old .doc format under a .docx name: save it as DOCX'
        : 'encrypted DOCX: save a copy without a password',
    );
  }
  const html = await toHtml(bytes);
  const text = htmlToMarkdown(html);
  if (text === '' && html.includes('<img')) throw new Refusal('scanned DOCX: it holds pictures and no text');
  return { text };
}

async function toHtml(bytes: Buffer): Promise<string> {
  try {
    const convertImage = mammoth.images.imgElement(() => Promise.resolve({ src: '' }));
    const options = { styleMap: STYLES, includeEmbeddedStyleMap: false, convertImage };
    return (await mammoth.convertToHtml({ buffer: onlyXml(bytes) }, options)).value;
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`broken DOCX: ${causeOf(error)}`);
  }
}

function causeOf(error: unknown): string {
  const message = messageOf(error);
  return message.includes('[xmldom') ? 'its XML is damaged' : message;
}

/** Repacked, so that the converter never unpacks anything: no entry grows beyond the size that it declares. */
function onlyXml(bytes: Buffer): Buffer {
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
  const mended = Object.entries(entries).map(([name, xml]) => [name.replaceAll('\\', '/'), plainXml(xml)] as const);
  return Buffer.from(zipSync(Object.fromEntries(mended), { level: 0 }));
}

/** The converter reads only UTF-8, drops a simple field together with its text, and leaves soft hyphens inside words. */
function plainXml(part: Uint8Array): Buffer {
  const bytes = Buffer.from(part);
  const xml = isUtf8(bytes) ? bytes.toString() : (decode(bytes) ?? '');
  return Buffer.from(xml.replace(/<\/?w:(?:fldSimple|softHyphen)(?:[^<>"]|"[^<"]*")*>|\u00ad/g, ''));
}
