import { messageOf } from '../text/errors';

const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  /** Of a text file, and of the text taken from a document. SQLite's amalgamation, at 9 MB, fits. */
  textBytes: 10 * MEGABYTE,
  /** Of a file whose text is extracted, most of which is pictures. */
  documentBytes: 100 * MEGABYTE,
  /** Of the XML in an office file or a compressed diagram. */
  unpackedBytes: 20 * MEGABYTE,
  /** Of the XML in a spreadsheet, which wraps every number in markup. */
  unpackedSheetBytes: 50 * MEGABYTE,
  /** Of the whole process, while it extracts a file's text. */
  memoryBytes: 512 * MEGABYTE,
  /** Pages, slides or sheets. */
  pages: 5000,
};

export const megabytes = (bytes: number) => `${Math.round(bytes / MEGABYTE)} MB`;

/** Thrown by a reader for a file that it will not take. The message is the reason that the user sees. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** Any other error of `read` becomes a refusal that names the format. */
export function refusingAsBroken<Result>(format: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`broken ${format}: ${messageOf(error)}`);
  }
}

export function checkPageCount(count: number, what: 'pages' | 'slides' | 'sheets'): void {
  if (count > LIMITS.pages) throw new Refusal(`too large: ${count} ${what}, over the limit of ${LIMITS.pages}`);
}

export function checkTextLength(length: number): void {
  if (length > LIMITS.textBytes)
    throw new Refusal(`too large: its text is over the limit of ${megabytes(LIMITS.textBytes)}`);
}
