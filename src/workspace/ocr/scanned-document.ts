import { FileRejected } from '../limits';
import { joinParts, type Section } from '../parts';
import type { Document } from '../workspace';
import { loadScan, scanIdOf } from './saved-scans';

export interface Ocr {
  /** In Tesseract's form, such as `eng+deu`. */
  languages: string;
  /** Where the recognised text is saved. */
  folder: string;
}

/** A page with fewer letters is taken for a scan. A scanner may stamp a number or a date on it. */
const MIN_LETTERS_OF_A_TEXT_PAGE = 60;

/** The pages with what OCR has found on them. This never runs OCR: if it has yet to run, the document says so. */
export async function withScannedText(bytes: Buffer, pages: Section[], ocr: Ocr): Promise<Document> {
  const scanned = pages.filter(({ text }) => text.replace(/\s/g, '').length < MIN_LETTERS_OF_A_TEXT_PAGE);
  if (scanned.length === 0) return joinParts(pages);
  const id = scanIdOf(bytes, ocr.languages);
  const saved = await loadScan(ocr.folder, id);
  if (!saved) return { ...joinParts(pages), scan: { id, awaitedPages: scanned.map(({ page = 1 }) => page) } };
  const byPage = new Map(pages.map(({ page = 1, text }) => [page, text]));
  for (const { page, text } of saved.pages) byPage.set(page, `${text}\n\n${byPage.get(page) ?? ''}`);
  const document = joinParts([...byPage].map(([page, text]) => ({ page, text })));
  return { ...document, scan: { id, failure: saved.failure } };
}

/** Tesseract reads these. */
const PICTURE_TYPES = ['png', 'jpg', 'tiff', 'bmp', 'webp', 'gif'];
/** An A3 page at 600 dots an inch fits. */
export const MAX_PIXELS = 80e6;

/** Icons and divider lines are too small to hold a line of text. */
export const isTooSmallForText = (width: number, height: number) => height < 16 || width * height < 20_000;

export async function checkPicture(bytes: Buffer): Promise<void> {
  const { imageSize, disableTypes, types } = await import('image-size');
  disableTypes(types.filter((type) => !PICTURE_TYPES.includes(type)));
  let size;
  try {
    size = imageSize(bytes);
  } catch {
    // Refused below.
  }
  if (!size) throw new FileRejected('broken picture: it is no PNG, JPEG, TIFF, BMP, WebP or GIF');
  if (isTooSmallForText(size.width, size.height)) throw new FileRejected('picture too small to hold text');
  if (size.width * size.height > MAX_PIXELS)
    throw new FileRejected(`too large: over the limit of ${MAX_PIXELS / 1e6} million pixels`);
}

export async function readPicture(bytes: Buffer, ocr: Ocr | undefined): Promise<Document> {
  if (!ocr) throw new FileRejected('binary file');
  await checkPicture(bytes);
  const { parts, ...document } = await withScannedText(bytes, [{ page: 1, text: '' }], ocr);
  return parts?.some(({ page }) => page !== 1) ? { ...document, parts } : document;
}
