import { interleave } from './interleave';

/** Lines count from 1 and include the last. */
export interface LineRange {
  startLine: number;
  endLine: number;
}

/** Where lines lie in a document that is not plain text. Both count from 1. */
export interface Part {
  page?: number;
  cell?: number;
}

/**
 * Lines of one file. `path` is relative to the root, with `/`. `text` is exactly those lines joined by `\n`, or a part
 * of one overlong line. The lines of a PDF, a DOCX or a notebook are those of its extracted text.
 */
export interface Passage extends LineRange, Part {
  path: string;
  text: string;
  /** The definition around the lines, as `name` or `Container.name`, where that is known. */
  within?: string;
}

/** `path:3-9`. A PDF or a notebook goes by its page or cell: the lines of extracted text mean nothing to a reader. */
export function placeName({ path, startLine, endLine, page, cell }: Omit<Passage, 'text'>): string {
  if (page || cell) return `${path}, ${page ? `page ${page}` : `cell ${cell}`}`;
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
