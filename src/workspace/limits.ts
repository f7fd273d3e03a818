import { messageOf } from '../text/errors';

const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  /** The size of a text file, and of the text taken from a document. SQLite's amalgamation, at 9 MB, fits. */
  textBytes: 10 * MEGABYTE,
  /** The size of a file whose text is extracted. Most of such a file is pictures. */
  documentBytes: 100 * MEGABYTE,
  /** The size of the XML in an office file or a compressed diagram. */
  unpackedBytes: 20 * MEGABYTE,
  /** The size of the XML in a spreadsheet, which wraps every number in markup. */
  unpackedSheetBytes: 50 * MEGABYTE,
  /** The memory of the whole process, while it extracts a file's text. */
  memoryBytes: 512 * MEGABYTE,
  /** Pages, slides or sheets. */
  pages: 5000,
};

export const megabytes = (bytes: number) => `${Math.round(bytes / MEGABYTE)} MB`;

/** Thrown by a reader for a file that it will not take. The message is the reason that the user sees. */
export class FileRejected extends Error {
  override name = 'FileRejected';
}

/** Any other error of `read` becomes a refusal that names the format. */
export function refuseIfBroken<Result>(format: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof FileRejected ? error : new FileRejected(`broken ${format}: ${messageOf(error)}`);
  }
}

export function checkPageCount(count: number, what: 'pages' | 'slides' | 'sheets'): void {
  if (count > LIMITS.pages) throw new FileRejected(`too large: ${count} ${what}, over the limit of ${LIMITS.pages}`);
}

export function checkTextLength(length: number): void {
  if (length > LIMITS.textBytes)
    throw new FileRejected(`too large: its text is over the limit of ${megabytes(LIMITS.textBytes)}`);
}
