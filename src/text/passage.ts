import { interleave } from './interleave';

/** Lines count from 1 and include the last. */
export interface LineRange {
  startLine: number;
  endLine: number;
}

/** Where lines lie in a document that is not plain text. Pages, cells and slides count from 1. */
export interface Part {
  page?: number;
  /** The cell of a notebook. */
  cell?: number;
  slide?: number;
  /** The name of a spreadsheet's sheet. */
  sheet?: string;
  /** Added to the number of a line, it gives the row in the sheet. It is the same for all lines of a passage. */
  rowOffset?: number;
}

/** Only the fields of a `Part`, and only those that are set. */
export function partOf({ page, cell, slide, sheet, rowOffset }: Part): Part {
  return { ...(page && { page }), ...(cell && { cell }), ...(slide && { slide }), ...(sheet && { sheet, rowOffset }) };
}

export const isInPart = ({ page, cell, slide, sheet }: Part) => Boolean(page ?? cell ?? slide ?? sheet);

export const isSamePart = (a: Part, b: Part) =>
  a.page === b.page && a.cell === b.cell && a.slide === b.slide && a.sheet === b.sheet && a.rowOffset === b.rowOffset;

/** Such as `page 2` or `sheet Costs, rows 3-9`; nothing in a plain file. `quoted` makes a sheet's name safe to show. */
export function partName(place: LineRange & Part, quoted = (name: string) => name): string | undefined {
  const { page, cell, slide, sheet, rowOffset = 0 } = place;
  if (page) return `page ${page}`;
  if (cell) return `cell ${cell}`;
  if (slide) return `slide ${slide}`;
  if (!sheet) return undefined;
  // The line with the sheet's name stands above row 1.
  const [first, last] = [Math.max(1, place.startLine + rowOffset), Math.max(1, place.endLine + rowOffset)];
  return `sheet ${quoted(sheet)}, ${first === last ? `row ${first}` : `rows ${first}-${last}`}`;
}

/**
 * Lines of one file. `path` is relative to the root, with `/`. `text` is exactly those lines joined by `\n`, or a part
 * of one overlong line. The lines of a format in `extracted.ts` are those of its extracted text.
 */
export interface Passage extends LineRange, Part {
  path: string;
  text: string;
  /** The definition around the lines, as `name` or `Container.name`, where that is known. */
  within?: string;
  /** Set where lines that were read from the disk run over several pages, cells, slides or sheets. */
  parts?: (LineRange & Part)[];
  /** For a page of a documentation site, its address, with the anchor of the heading above the lines. */
  url?: string;
}

/** `path:3-9`, or the path and its part: the lines of extracted text mean nothing to a reader. */
export function placeName(place: Omit<Passage, 'text'>): string {
  const { path, startLine, endLine } = place;
  if (isInPart(place)) return `${path}, ${partName(place)}`;
  return `${path}:${startLine}${endLine > startLine ? `-${endLine}` : ''}`;
}

export const holdsLine = (passage: Passage, place: { path: string; line: number }) =>
  passage.path === place.path && passage.startLine <= place.line && place.line <= passage.endLine;

/** The parts of each definition as a group, in line order. A group stands where the first of its passages stood. */
export function byDefinition(passages: Passage[]): Passage[][] {
  const groups = new Map<unknown, Passage[]>();
  for (const passage of passages) {
    const key = passage.within ? `${passage.path}\n${passage.within}` : passage;
    groups.set(key, [...(groups.get(key) ?? []), passage]);
  }
  return [...groups.values()].map((parts) => parts.sort((a, b) => a.startLine - b.startLine));
}

/** Takes a definition from each list in turn, so that no function is torn apart. */
export const interleavePassages = (lists: Passage[][]) => interleave(lists.map(byDefinition)).flat();
