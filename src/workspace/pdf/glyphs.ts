import type { Page, PdfJs } from './pdfjs';

export interface Gap {
  /** As a share of the type's size. */
  width: number;
  hasSpace: boolean;
}

export const NO_GAP: Gap = { width: 0, hasSpace: false };

/** The characters that a page draws, without its spaces, and the gap before each. */
export interface Glyphs {
  text: string;
  gaps: Gap[];
}

/** A glyph, or a move backwards. Both are measured in thousandths of the type's size. */
type Shown = { unicode: string; width: number; isSpace: boolean } | number;

// Node 20 lacks this. PDF.js trims a font's buffer with it, and without it gives no commands past the first font.
if (!('transferToFixedLength' in ArrayBuffer.prototype)) {
  Object.defineProperty(ArrayBuffer.prototype, 'transferToFixedLength', {
    value(this: ArrayBuffer, length?: number) {
      return this.slice(0, length);
    },
  });
}

/** Follows the pen along the baseline through a page's drawing commands. */
export async function glyphsOf(page: Page, { OPS, AnnotationMode }: PdfJs): Promise<Glyphs> {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE });
  const glyphs: Glyphs = { text: '', gaps: [] };
  const pen = { x: 0, lineStart: 0, scale: 1, size: 1, letterSpacing: 0, wordSpacing: 0 };
  let [lastEnd, spaces] = [0, 0];

  function show(each: Shown): void {
    const em = pen.size * pen.scale;
    if (typeof each === 'number') return void (pen.x -= (each / 1000) * em);
    const [start, end] = [pen.x, pen.x + (each.width / 1000) * em];
    pen.x = end + (pen.letterSpacing + (each.isSpace ? pen.wordSpacing : 0)) * pen.scale;
    if (!each.unicode.trim()) return void (spaces += each.width / 1000);
    const characters = each.unicode.normalize('NFKC');
    glyphs.text += characters;
    // Where the pen jumped back, only the spaces tell.
    const gap = { width: Math.max((start - lastEnd) / em, spaces), hasSpace: spaces > 0 };
    glyphs.gaps.push(gap, ...Array<Gap>(characters.length - 1).fill(NO_GAP));
    [lastEnd, spaces] = [end, 0];
  }

  fnArray.forEach((command, at) => {
    const values = ((argsArray[at] ?? []) as unknown[]).flatMap((value) =>
      value instanceof Float32Array ? [...value] : value,
    );
    const [first = 0, second = 0, , , fifth = 0] = values as number[];
    if (command === OPS.showText) (values as Shown[]).forEach(show);
    else if (command === OPS.setFont) pen.size = second;
    else if (command === OPS.setCharSpacing) pen.letterSpacing = first;
    else if (command === OPS.setWordSpacing) pen.wordSpacing = first;
    else if (command === OPS.beginText) Object.assign(pen, { x: 0, lineStart: 0, scale: 1 });
    else if (command === OPS.setTextMatrix) Object.assign(pen, { x: fifth, lineStart: fifth, scale: first || second });
    else if (command === OPS.moveText || command === OPS.setLeadingMoveText) pen.x = pen.lineStart += first * pen.scale;
    else if (command === OPS.nextLine) pen.x = pen.lineStart;
  });
  return glyphs;
}
