import { extractedFormatOf } from '../../text/extracted';
import { picturesOnPage } from './pdf-pictures';
import type { ScanText } from './saved-scans';
import { checkPicture } from './scanned-document';
import { recognise } from './tesseract';

/** Runs OCR on one page of a PDF, or on a whole picture. */
export async function scanPage(
  file: { path: string; bytes: Buffer; page: number },
  languages: string,
  assets: string,
): Promise<ScanText['pages']> {
  if (extractedFormatOf(file.path) === 'image') {
    await checkPicture(file.bytes);
    return [...(await recognise(file.bytes, languages))].map(([page, text]) => ({ page, text }));
  }
  const texts: string[] = [];
  for (const picture of await picturesOnPage(file.bytes, file.page, assets)) {
    texts.push(...(await recognise(picture, languages)).values());
  }
  return texts.length > 0 ? [{ page: file.page, text: texts.join('\n\n') }] : [];
}
