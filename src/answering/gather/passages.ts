import { partOf, type LineRange, type Passage } from '../../text/passage';

/** Cuts a passage down to the lines of the range that it has. */
export function linesWithin(passage: Passage, range: LineRange): Passage {
  const startLine = Math.min(Math.max(range.startLine, passage.startLine), passage.endLine);
  const endLine = Math.max(Math.min(range.endLine, passage.endLine), startLine);
  const lines = passage.text.split('\n').slice(startLine - passage.startLine, endLine - passage.startLine + 1);
  return { ...passage, startLine, endLine, text: lines.join('\n') };
}

/** A passage for each sheet, slide or page that the lines run over, so that a citation names the right one. */
export function byPart({ parts, ...passage }: Passage): Passage[] {
  if (!parts) return [passage];
  const within = parts.filter((part) => part.startLine <= passage.endLine && passage.startLine <= part.endLine);
  return within.map((part) => ({ ...linesWithin(passage, part), ...partOf(part) }));
}

/** Removes from each passage the lines that an earlier passage already has. The order is kept. */
export function withoutRepeats(passages: Passage[]): Passage[] {
  const kept: Passage[] = [];
  for (const passage of passages) {
    const earlier = kept.filter(({ path }) => path === passage.path);
    const pieces = earlier.reduce((rest, other) => rest.flatMap((piece) => subtract(piece, other)), [passage]);
    kept.push(...pieces.filter(hasWords));
  }
  return kept;
}

function subtract(passage: Passage, other: Passage): Passage[] {
  // Two different parts of one overlong line share a line number, but do not overlap.
  if (passage.startLine === passage.endLine && !other.text.includes(passage.text)) return [passage];
  return partsOutside(passage, other);
}

const hasWords = ({ text }: Passage) => /[\p{L}\d]/u.test(text);

/** What is left of the passage without these lines. */
export function withoutLines(passage: Passage, ranges: LineRange[]): Passage[] {
  return ranges
    .reduce((rest, range) => rest.flatMap((piece) => partsOutside(piece, range)), [passage])
    .filter(hasWords);
}

function partsOutside(passage: Passage, other: LineRange): Passage[] {
  const { startLine, endLine } = passage;
  if (other.endLine < startLine || other.startLine > endLine) return [passage];
  const rest = [
    { startLine, endLine: other.startLine - 1 },
    { startLine: other.endLine + 1, endLine },
  ];
  return rest.filter((range) => range.startLine <= range.endLine).map((range) => linesWithin(passage, range));
}

/** Returns the first whole lines that fit into `characters`. If even the first line is too long, it is cut. */
export function headOf(passage: Passage, characters: number): Passage {
  if (passage.text.length <= characters) return passage;
  const lineEnd = passage.text.lastIndexOf('\n', characters);
  const text = lineEnd > 0 ? passage.text.slice(0, lineEnd) : cutText(passage.text, characters);
  return { ...passage, text, endLine: passage.startLine + text.split('\n').length - 1 };
}

/** Cuts a text to a length without splitting a surrogate pair, because servers refuse half of one. */
export function cutText(text: string, characters: number): string {
  return text.slice(0, Math.max(0, characters)).replace(/[\uD800-\uDBFF]$/, '');
}
