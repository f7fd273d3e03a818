import { withPdf } from '../pdf/pdf';
import type { Page } from '../pdf/pdfjs';
import { isTooSmallForText, MAX_PIXELS } from './scanned-document';

/** A picture as PDF.js decodes it. A mask has no `kind`. */
interface Pixels {
  width: number;
  height: number;
  kind?: number;
  data: Uint8Array;
}

/** The values of PDF.js's `ImageKind`. */
const ONE_BIT = 1;
const RGBA = 3;

/** Netpbm is a line of text before the bare pixels, and Tesseract reads it. */
function asNetpbm({ width, height, kind = ONE_BIT, data }: Pixels): Buffer {
  // In PDF.js a set bit is white; in Netpbm it is black.
  if (kind === ONE_BIT) return Buffer.concat([Buffer.from(`P4 ${width} ${height}\n`), data.map((byte) => ~byte)]);
  const step = kind === RGBA ? 4 : 3;
  const greys = new Uint8Array(width * height).map((_, pixel) => {
    const at = pixel * step;
    const grey = 0.3 * (data[at] ?? 0) + 0.59 * (data[at + 1] ?? 0) + 0.11 * (data[at + 2] ?? 0);
    const opacity = kind === RGBA ? (data[at + 3] ?? 0) / 255 : 1;
    return grey * opacity + 255 * (1 - opacity);
  });
  return Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), greys]);
}

/** Null for a picture that could not be decoded. Ids with `g_` are of pictures that several pages share. */
const decoded = (page: Page, id: string) =>
  new Promise<Pixels | null>((resolve) => void (id.startsWith('g_') ? page.commonObjs : page.objs).get(id, resolve));

/** The pictures on one page of a PDF that may hold text, in the order in which they are drawn. */
export function picturesOnPage(bytes: Buffer, number: number, assets: string): Promise<Buffer[]> {
  return withPdf(bytes, { assets, maxPixels: MAX_PIXELS }, async (pdf, { OPS }) => {
    const page = await pdf.getPage(number);
    const { fnArray, argsArray } = await page.getOperatorList();
    const ids = fnArray.flatMap((operation, at) => {
      const [first] = (argsArray[at] ?? []) as unknown[];
      if (operation === OPS.paintImageXObject) return [first];
      return operation === OPS.paintImageMaskXObject ? [(first as { data: unknown }).data] : [];
    });
    const pictures = await Promise.all(
      [...new Set(ids)].filter((id) => typeof id === 'string').map((id) => decoded(page, id)),
    );
    return pictures.flatMap((pixels) =>
      pixels?.data && !isTooSmallForText(pixels.width, pixels.height) ? [asNetpbm(pixels)] : [],
    );
  });
}
