// Files that are not what their extension says.
import { decode } from '../decode';
import { FileRejected } from '../limits';

/** Office wraps a password-protected file in the container of its old formats. */
const OLD_CONTAINER = 'd0cf11e0';
/** By the stream that each of them has in that container. */
const OLD_FORMATS = { WordDocument: 'doc', 'PowerPoint Document': 'ppt', Workbook: 'xls' };
const SAMPLE_BYTES = 4096;

export const wrongExtension = (actual: string, format: string) =>
  new FileRejected(`${actual} under a .${format.toLowerCase()} name: give it the right extension`);

export const encrypted = (format: string) => new FileRejected(`encrypted ${format}: save a copy without a password`);

/** Refuses an old Office file, an encrypted one, and a PDF, an RTF or any text under the name of `format`. */
export function refuseOtherFormat(bytes: Buffer, format: string): void {
  if (bytes.toString('hex', 0, 4) === OLD_CONTAINER) {
    const old = Object.entries(OLD_FORMATS).find(([stream]) => bytes.includes(stream, 0, 'utf16le'))?.[1];
    if (!old) throw encrypted(format);
    throw new FileRejected(`old .${old} format under a .${format.toLowerCase()} name: save it as ${format}`);
  }
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') return;
  if (bytes.toString('latin1', 0, 5) === '%PDF-') throw wrongExtension('PDF', format);
  const text = decode(bytes.subarray(0, SAMPLE_BYTES))?.trimStart();
  if (text === undefined) return;
  if (text.startsWith('{\\rtf')) throw wrongExtension('RTF', format);
  throw wrongExtension(text.startsWith('<') ? 'HTML or XML' : 'plain text or CSV', format);
}
