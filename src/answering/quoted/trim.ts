// Trims a passage to the lines that fit a question.
import type { LineRange, Passage } from '../../text/passage';
import { isStopWord, termsOf, tokensOf } from '../../text/words';
import { cutText, linesWithin, withoutLines } from '../gather/passages';

const QUOTE = { lines: 14, linesBefore: 4, linesAfter: 4, characters: 1200 };
const PARTS_OF_A_DEFINITION = 3;
/** A shorter comment explains the lines beside it, and stays. */
const LONG_COMMENT_LINES = 3;

/** The weight of each term of a question. */
export type Weights = Map<string, number>;

export const matchScoreOf = ({ text }: Passage, weights: Weights) =>
  [...new Set(termsOf(text))].reduce((total, term) => total + (weights.get(term) ?? 0), 0);

/** The parts of a definition that fit best, in line order. Long comments and docstrings are left out, if there is code. */
export function trimDefinition(
  parts: Passage[],
  comments: LineRange[],
  weights: Weights,
  most = PARTS_OF_A_DEFINITION,
): Passage[] {
  const long = comments.filter(({ startLine, endLine }) => endLine - startLine + 1 >= LONG_COMMENT_LINES);
  const code = parts.flatMap((part) => withoutLines(part, long));
  const trimmed = (code.length > 0 ? code : parts).map((part) => trim(part, weights));
  const ranked = trimmed.toSorted((a, b) => matchScoreOf(b, weights) - matchScoreOf(a, weights));
  const kept = ranked.slice(0, most);
  return trimmed.filter((part) => kept.includes(part));
}

/** A word of the question counts for more the fewer lines have it. */
export function weightsOf(question: string, passages: Passage[]): Weights {
  const words = tokensOf(question.slice(0, 2000)).filter((word) => !isStopWord(word.toLowerCase()));
  const lines = passages.flatMap(({ text }) => text.split('\n')).map((line) => new Set(termsOf(line)));
  const weightOf = (term: string) => Math.log(1 + lines.length / (1 + lines.filter((line) => line.has(term)).length));
  return new Map([...new Set(termsOf(words.join(' ')))].map((term) => [term, weightOf(term)]));
}

function trim(passage: Passage, weights: Weights): Passage {
  const lines = passage.text.split('\n');
  const hits = lines.map((line) => [...new Set(termsOf(line))].filter((term) => weights.has(term)));
  const sum = (terms: Iterable<string>) => [...terms].reduce((total, term) => total + (weights.get(term) ?? 0), 0);
  const span = QUOTE.lines - QUOTE.linesBefore;
  const scores = hits.map((own, first) => {
    const terms = hits.slice(first, first + span).flat();
    // Covering more of the question comes first; then a strong opening line, and repeats.
    return own.length > 0 ? sum(new Set(terms)) + sum(own) / 4 + sum(terms) / 20 : 0;
  });
  const top = scores.indexOf(Math.max(...scores));
  const lastHit = hits.slice(top, top + span).findLastIndex((own) => own.length > 0);
  let first = lines.length <= QUOTE.lines ? 0 : openingOf(lines, top);
  let last = Math.min(lines.length, first + QUOTE.lines) - 1;
  if (lines.length > QUOTE.lines && lastHit >= 0) last = Math.min(last, top + lastHit + QUOTE.linesAfter);

  const isLong = () => lines.slice(first, last + 1).join('\n').length > QUOTE.characters;
  while (last > top && (isLong() || !lines[last]?.trim())) last--;
  while (first < last && ((first < top && isLong()) || !/[\p{L}\d]/u.test(lines[first] ?? ''))) first++;
  const trimmed = linesWithin(passage, { startLine: passage.startLine + first, endLine: passage.startLine + last });
  return isLong() ? { ...trimmed, text: partOfLine(trimmed.text, weights) } : trimmed;
}

/** The signature or condition that a line stands under, if that is near; else the line before it. */
function openingOf(lines: string[], line: number): number {
  const depthOf = (at: number) => lines[at]?.search(/\S/) ?? -1;
  for (let above = line - 1; above >= Math.max(0, line - QUOTE.linesBefore); above--) {
    if (/^\s*\w/.test(lines[above] ?? '') && depthOf(above) < depthOf(line)) return above;
  }
  return Math.max(0, line - 1);
}

function partOfLine(line: string, weights: Weights): string {
  const hit = tokensOf(line).find((token) => termsOf(token).some((term) => weights.has(term)));
  const start = cutText(line, line.indexOf(hit ?? '') - QUOTE.characters / 4).length;
  return cutText(line.slice(start), QUOTE.characters);
}
