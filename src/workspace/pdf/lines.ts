import type { Page } from './pdfjs';

/** A run of text that was drawn as one piece, with the x position where it starts. */
export interface TextRun {
  text: string;
  x: number;
}

export interface Line {
  runs: TextRun[];
  baseline: number;
  /** A wider gap above it shows a new paragraph. */
  startsParagraph: boolean;
}

/** Stands for a gap that is much wider than the type is high, as between the cells of a table. */
export const WIDE_GAP = '\t';

/** The lines of a page, as they are laid out. */
export async function linesOf(page: Page): Promise<Line[]> {
  const lines: Line[] = [];
  let [line, baseline, height]: [Line | undefined, number | undefined, number] = [undefined, undefined, 0];
  for (const item of (await page.getTextContent()).items) {
    if (!('str' in item)) continue;
    const [x, y] = [Number(item.transform[4]), Number(item.transform[5])];
    const text = item.str.replaceAll('\0', '');
    if (text.trim() !== '') {
      const startsParagraph = baseline !== undefined && Math.abs(baseline - y) > 1.7 * item.height;
      if (!line) lines.push((line = { runs: [], baseline: y, startsParagraph }));
      [baseline, height] = [y, item.height];
    }
    line?.runs.push({ text: text === ' ' && item.width > 1.5 * height ? WIDE_GAP : text, x });
    if (item.hasEOL) line = undefined;
  }
  return lines;
}

export function textOfLines(lines: Line[]): string {
  const texts = lines.map(
    ({ runs, startsParagraph }) => (startsParagraph ? '\n' : '') + runs.map(({ text }) => text).join(''),
  );
  return texts.join('\n').replace(/^\n/, '');
}
