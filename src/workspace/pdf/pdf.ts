import fs from 'node:fs/promises';
import path from 'node:path';
import { getResolvedPDFJS } from 'unpdf';
import { messageOf } from '../../text/errors';
import { checkPageCount, checkTextLength, FileRejected } from '../limits';
import { withScannedText, type Ocr } from '../ocr/scanned-document';
import { joinParts, type Section } from '../parts';
import type { Document } from '../workspace';
import { addFormValues } from './forms';
import { joinBrokenWords } from './hyphens';
import { closeLetterSpacing } from './letter-spacing';
import { linesOf, textOfLines, WIDE_GAP } from './lines';
import type { Pdf, PdfJs } from './pdfjs';

const NEEDS_OCR = 'scanned PDF: it has no text layer; turn on OCR with codecite.index.ocr or --ocr';

/** The text layer of a PDF and its filled-in fields, page by page. `assets` is the folder that holds `cmaps`. */
export async function readPdf(bytes: Buffer, assets = '', ocr?: Ocr): Promise<Document> {
  // Reading a page's drawing commands must not decode its pictures.
  const pages = await withPdf(bytes, { assets, maxPixels: 0 }, pagesOf);
  if (ocr) return withScannedText(bytes, pages, ocr);
  const document = joinParts(pages);
  if (document.text === '') throw new FileRejected(NEEDS_OCR);
  return document;
}

/** Opens the PDF for `work`. Pictures with more than `maxPixels` are left out. */
export async function withPdf<Result>(
  bytes: Buffer,
  { assets, maxPixels }: { assets: string; maxPixels: number },
  work: (pdf: Pdf, pdfjs: PdfJs) => Promise<Result>,
): Promise<Result> {
  const pdfjs = await getResolvedPDFJS();
  const task = pdfjs.getDocument({
    // PDF.js takes the buffer away from its owner, and prints its warnings to stdout.
    data: new Uint8Array(bytes),
    verbosity: 0,
    useSystemFonts: true,
    isEvalSupported: false,
    CMapReaderFactory: characterMapsIn(path.join(assets, 'cmaps')),
    WasmFactory: decodersIn(path.join(assets, 'decoders')),
    maxImageSize: maxPixels,
    isOffscreenCanvasSupported: false,
    isImageDecoderSupported: false,
    disableFontFace: true,
  });
  try {
    return await work(await task.promise, pdfjs);
  } catch (error) {
    if (error instanceof FileRejected) throw error;
    const isLocked = error instanceof Error && error.name === 'PasswordException';
    throw new FileRejected(
      isLocked ? 'encrypted PDF: save a copy without a password' : `broken PDF: ${messageOf(error)}`,
    );
  } finally {
    await task.destroy();
  }
}

/** Adobe's character maps, which a PDF in a standard Chinese, Japanese or Korean font names but does not carry. */
function characterMapsIn(folder: string) {
  return class {
    async fetch({ name }: { name: string }) {
      const bytes = await fs.readFile(path.join(folder, `${path.basename(name)}.bcmap`));
      return { cMapData: new Uint8Array(bytes), isCompressed: true };
    }
  };
}

/** The decoder of JPEG 2000, which scanners often write. */
function decodersIn(folder: string) {
  return class {
    async fetch({ filename }: { filename: string }) {
      return new Uint8Array(await fs.readFile(path.join(folder, path.basename(filename))));
    }
  };
}

async function pagesOf(pdf: Pdf, pdfjs: PdfJs): Promise<Section[]> {
  checkPageCount(pdf.numPages, 'pages');
  const texts: string[] = [];
  let length = 0;
  for (let number = 1; number <= pdf.numPages; number++) {
    const page = await pdf.getPage(number);
    const lines = await linesOf(page);
    await addFormValues(page, lines);
    const text = await closeLetterSpacing(textOfLines(lines), page, pdfjs);
    page.cleanup();
    checkTextLength((length += text.length));
    texts.push(text.replaceAll(WIDE_GAP, ' '));
  }
  return joinBrokenWords(texts).map((text, at) => ({ page: at + 1, text }));
}
