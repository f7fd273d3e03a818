import { getResolvedPDFJS } from 'unpdf';
import { messageOf } from '../text/errors';
import { checkTextLength, LIMITS, Refusal } from './limits';
import { joinParts, type Section } from './parts';
import type { Document } from './workspace';

type Pdf = Awaited<ReturnType<Awaited<ReturnType<typeof getResolvedPDFJS>>['getDocument']>['promise']>;
type Items = Awaited<ReturnType<Awaited<ReturnType<Pdf['getPage']>>['getTextContent']>>['items'];

/** The text layer of a PDF, page by page. */
export async function readPdf(bytes: Buffer): Promise<Document> {
  const { getDocument } = await getResolvedPDFJS();
  // PDF.js takes the buffer away from its owner, and prints its warnings to stdout.
  const task = getDocument({ data: new Uint8Array(bytes), verbosity: 0, useSystemFonts: true, isEvalSupported: false });
  try {
    const document = joinParts(await pagesOf(await task.promise));
    if (document.text === '') throw new Refusal('scanned PDF: it has no text layer; run OCR on it');
    return document;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const isLocked = error instanceof Error && error.name === 'PasswordException';
    throw new Refusal(isLocked ? 'encrypted PDF: save a copy without a password' : `broken PDF: ${messageOf(error)}`);
  } finally {
    await task.destroy();
  }
}

async function pagesOf(pdf: Pdf): Promise<Section[]> {
  if (pdf.numPages > LIMITS.pages)
    throw new Refusal(`too large: ${pdf.numPages} pages, over the limit of ${LIMITS.pages}`);
  const pages: Section[] = [];
  let length = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const text = textOf((await page.getTextContent()).items);
    page.cleanup();
    checkTextLength((length += text.length));
    pages.push({ page: number, text });
  }
  return pages;
}

/** Lines as they are set, with an empty one where a wider gap shows a new paragraph. */
function textOf(items: Items): string {
  const pieces: string[] = [];
  let baseline: number | undefined;
  let lineEnded = false;
  for (const item of items) {
    if (!('str' in item)) continue;
    if (item.str.trim() !== '') {
      const y = Number(item.transform[5]);
      if (lineEnded && baseline !== undefined) pieces.push(Math.abs(baseline - y) > 1.7 * item.height ? '\n\n' : '\n');
      baseline = y;
      lineEnded = false;
    }
    if (!lineEnded) pieces.push(item.str.replaceAll('\0', ''));
    lineEnded ||= item.hasEOL;
  }
  return pieces.join('');
}
