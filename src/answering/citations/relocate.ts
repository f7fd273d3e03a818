import type { LineRange, Passage } from '../../text/passage';

/** How many lines may have been inserted into a passage, or removed, for it still to be found. */
const MAX_SHIFTED_LINES = 150;
/** How many of the passage's lines on each side of the cited ones are compared too, to tell them from similar lines. */
const CONTEXT_LINES = 60;

/** Whether a line has enough text to identify a place. A lone brace or `end` does not. */
const isDistinctive = (line: string) => /[\p{L}\d].{2,}[\p{L}\d]/u.test(line);

/** Where lines of a passage are in the present text of its file. Undefined when most of them are gone. */
export function relocate(source: Passage, cited: LineRange, text: string): LineRange | undefined {
  const newLines = linesOf(text);
  const all = linesOf(source.text);
  const first = cited.startLine - source.startLine;
  const last = cited.endLine - source.startLine;
  if (all.every((line, offset) => newLines[source.startLine - 1 + offset] === line)) return cited;

  const skipped = Math.max(0, first - CONTEXT_LINES);
  const oldLines = all.slice(skipped, last + 1 + CONTEXT_LINES);
  const start = likeliestStart(oldLines, newLines, source.startLine - 1 + skipped);
  if (oldLines.some(isDistinctive) && oldLines.every((line, offset) => newLines[start + offset] === line)) {
    return { startLine: start - skipped + first + 1, endLine: start - skipped + last + 1 };
  }
  const from = Math.max(0, start - MAX_SHIFTED_LINES);
  const pairs = commonLines(oldLines, newLines.slice(from, start + oldLines.length + MAX_SHIFTED_LINES))
    .map(([old, present]) => ({ old: old + skipped, present: present + from }))
    .filter(({ old }) => old >= first && old <= last);
  const [top, bottom] = [pairs[0], pairs.at(-1)];
  const distinctiveCount = all.slice(first, last + 1).filter(isDistinctive).length;
  if (!top || !bottom || pairs.length < distinctiveCount / 2) return partOfLine(all, newLines, cited);
  return {
    startLine: Math.max(1, top.present - (top.old - first) + 1),
    endLine: Math.min(newLines.length, bottom.present + (last - bottom.old) + 1),
  };
}

/** Splits a text into trimmed lines, so that a change of indentation or of line endings does not count as an edit. */
function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.trim());
}

/** Each line votes for where the passage would start; a line that occurs often has less say. */
function likeliestStart(oldLines: string[], newLines: string[], oldStart: number): number {
  const places = new Map<string, number[]>(oldLines.filter(isDistinctive).map((line) => [line, []]));
  newLines.forEach((line, place) => places.get(line)?.push(place));
  const votes = new Map<number, number>();
  oldLines.forEach((line, offset) => {
    const found = places.get(line) ?? [];
    if (found.length > MAX_SHIFTED_LINES) return;
    for (const place of found) votes.set(place - offset, (votes.get(place - offset) ?? 0) + 1 / found.length);
  });
  const distance = (start: number) => Math.abs(start - oldStart);
  return [...votes].sort(([a, forA], [b, forB]) => forB - forA || distance(a) - distance(b))[0]?.[0] ?? oldStart;
}

/**
 * Returns the longest common subsequence of the distinctive lines, as pairs of line indexes. It prefers matches that
 * are consecutive.
 */
function commonLines(oldLines: string[], newLines: string[]): [number, number][] {
  const width = newLines.length + 1;
  const best = new Uint32Array((oldLines.length + 1) * width);
  const at = (row: number, column: number) => best[row * width + column] ?? 0;
  const distinctive = oldLines.map(isDistinctive);
  const gain = (row: number, column: number) =>
    distinctive[row] && oldLines[row] === newLines[column]
      ? 3 + Number(oldLines[row - 1] === newLines[column - 1]) + Number(oldLines[row + 1] === newLines[column + 1])
      : 0;
  for (let row = oldLines.length - 1; row >= 0; row--) {
    for (let column = newLines.length - 1; column >= 0; column--) {
      const paired = gain(row, column) + at(row + 1, column + 1);
      best[row * width + column] = Math.max(paired, at(row + 1, column), at(row, column + 1));
    }
  }
  const pairs: [number, number][] = [];
  for (let row = 0, column = 0; row < oldLines.length && column < newLines.length;) {
    const gained = gain(row, column);
    if (gained && at(row, column) === gained + at(row + 1, column + 1)) pairs.push([row++, column++]);
    else if (at(row, column) === at(row, column + 1)) column++;
    else row++;
  }
  return pairs;
}

/** Finds a passage that is only a part of one overlong line. */
function partOfLine([part = '', ...more]: string[], newLines: string[], cited: LineRange): LineRange | undefined {
  if (more.length > 0 || !isDistinctive(part)) return undefined;
  if (newLines[cited.startLine - 1]?.includes(part)) return cited;
  const line = newLines.findIndex((candidate) => candidate.includes(part)) + 1;
  return line ? { startLine: line, endLine: line } : undefined;
}
