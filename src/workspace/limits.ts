const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  /** Of a text file, and of the text taken from a document. SQLite's amalgamation, at 9 MB, fits. */
  textBytes: 10 * MEGABYTE,
  /** Of a PDF, a DOCX or a notebook, most of which is pictures. */
  documentBytes: 100 * MEGABYTE,
  /** Of the XML in a DOCX. */
  unpackedBytes: 20 * MEGABYTE,
  /** Of the whole process, while it takes the text from a PDF, a DOCX or a notebook. */
  memoryBytes: 512 * MEGABYTE,
  pages: 5000,
};

export const megabytes = (bytes: number) => `${Math.round(bytes / MEGABYTE)} MB`;

/** Thrown by a reader for a file that it will not take. The message is the reason that the user sees. */
export class Refusal extends Error {
  override name = 'Refusal';
}

export function checkTextLength(length: number): void {
  if (length > LIMITS.textBytes)
    throw new Refusal(`too large: its text is over the limit of ${megabytes(LIMITS.textBytes)}`);
}
