import type { LineRange, Passage } from '../../text/passage';

/** How many lines may have been put into a passage, or taken out, for it still to be followed. */
const SLACK = 150;
/** Lines of the passage around the cited ones that help to tell them from their like. */
const SURROUNDINGS = 60;

/** A brace or `end` says nothing of where it is. */
const isTelling = (line: string) => /[\p{L}\d].{2,}[\p{L}\d]/u.test(line);

/** Where lines of a passage are in the present text of its file. Undefined when most of them are gone. */
export function relocate(source: Passage, cited: LineRange, text: string): LineRange | undefined {
  const now = linesOf(text);
  const all = linesOf(source.text);
  const first = cited.startLine - source.startLine;
  const last = cited.endLine - source.startLine;
  if (all.every((line, offset) => now[source.startLine - 1 + offset] === line)) return cited;

  const skipped = Math.max(0, first - SURROUNDINGS);
  const then = all.slice(skipped, last + 1 + SURROUNDINGS);
  const start = likeliestStart(then, now, source.startLine - 1 + skipped);
  if (then.some(isTelling) && then.every((line, offset) => now[start + offset] === line)) {
    return { startLine: start - skipped + first + 1, endLine: start - skipped + last + 1 };
  }
  const from = Math.max(0, start - SLACK);
  const pairs = commonLines(then, now.slice(from, start + then.length + SLACK))
    .map(([old, present]) => ({ old: old + skipped, present: present + from }))
    .filter(({ old }) => old >= first && old <= last);
  const [top, bottom] = [pairs[0], pairs.at(-1)];
  const telling = all.slice(first, last + 1).filter(isTelling).length;
  if (!top || !bottom || pairs.length < telling / 2) return partOfLine(all, now, cited);
  return {
    startLine: Math.max(1, top.present - (top.old - first) + 1),
    endLine: Math.min(now.length, bottom.present + (last - bottom.old) + 1),
  };
}

/** A change of indentation or of line ends moves nothing. */
function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => line.trim());
}

/** Each line votes for where the passage would start; a line that occurs often has less say. */
function likeliestStart(then: string[], now: string[], oldStart: number): number {
  const places = new Map<string, number[]>(then.filter(isTelling).map((line) => [line, []]));
  now.forEach((line, place) => places.get(line)?.push(place));
  const votes = new Map<number, number>();
  then.forEach((line, offset) => {
    const found = places.get(line) ?? [];
    if (found.length > SLACK) return;
    for (const place of found) votes.set(place - offset, (votes.get(place - offset) ?? 0) + 1 / found.length);
  });
  const distance = (start: number) => Math.abs(start - oldStart);
  return [...votes].sort(([a, forA], [b, forB]) => forB - forA || distance(a) - distance(b))[0]?.[0] ?? oldStart;
}

/** The longest common subsequence of telling lines, as pairs of places. Of equal ones, that with the longest runs. */
function commonLines(then: string[], now: string[]): [number, number][] {
  const width = now.length + 1;
  const best = new Uint32Array((then.length + 1) * width);
  const at = (row: number, column: number) => best[row * width + column] ?? 0;
  const telling = then.map(isTelling);
  const gain = (row: number, column: number) =>
    telling[row] && then[row] === now[column]
      ? 3 + Number(then[row - 1] === now[column - 1]) + Number(then[row + 1] === now[column + 1])
      : 0;
  for (let row = then.length - 1; row >= 0; row--) {
    for (let column = now.length - 1; column >= 0; column--) {
      const paired = gain(row, column) + at(row + 1, column + 1);
      best[row * width + column] = Math.max(paired, at(row + 1, column), at(row, column + 1));
    }
  }
  const pairs: [number, number][] = [];
  for (let row = 0, column = 0; row < then.length && column < now.length;) {
    const gained = gain(row, column);
    if (gained && at(row, column) === gained + at(row + 1, column + 1)) pairs.push([row++, column++]);
    else if (at(row, column) === at(row, column + 1)) column++;
    else row++;
  }
  return pairs;
}

/** A passage may be a part of one overlong line. */
function partOfLine([part = '', ...more]: string[], now: string[], cited: LineRange): LineRange | undefined {
  if (more.length > 0 || !isTelling(part)) return undefined;
  if (now[cited.startLine - 1]?.includes(part)) return cited;
  const line = now.findIndex((candidate) => candidate.includes(part)) + 1;
  return line ? { startLine: line, endLine: line } : undefined;
}
