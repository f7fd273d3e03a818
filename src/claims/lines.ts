// Code as lines in which comments and strings are told apart, and the layout of blocks is known.
import type { Span } from './claim';

export interface Line {
  path: string;
  number: number;
  text: string;
  /** The text with its comments and doc strings blanked. */
  code: string;
  /** The code with its strings blanked too. */
  bare: string;
  /** The contents of its strings. */
  strings: string[];
  previous?: Line;
  next?: Line;
}

const COMMENT = /^(?:\/\/|\/\*|#|--|\{-|=begin|<!--)/;
const TRIPLE_QUOTE = /^[ru]?(?:"""|''')/i;
/** Matches comments and strings. It is good enough for text that no parser has seen, such as an unsaved edit. */
const COMMENT_OR_STRING =
  /"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|\/\*[^]*?(?:\*\/|$)|(?<!\S)(?:\/\/|#(?=\s)).*|"(?:\\.|[^"\\\n])*"|(?<![&<\w])'(?:\\.|[^'\\\n])*'/g;
/** The rest of a longer line is data, and would only slow the patterns down. */
const LONGEST_LINE = 1000;
const LONGEST_STATEMENT = 20;

export const guessCommentsAndStrings = (text: string): Span[] =>
  [...text.matchAll(COMMENT_OR_STRING)].map(({ index, 0: found }) => ({ start: index, end: index + found.length }));

/** `inert` holds the comments and strings of the text, in order. */
export function linesOf(path: string, startLine: number, text: string, inert: Span[]): Line[] {
  const isComment = inert.map(({ start }) => {
    const opening = text.slice(start, start + 6);
    if (!TRIPLE_QUOTE.test(opening)) return COMMENT.test(opening) && text[start - 1] !== '}';
    return !text.slice(text.lastIndexOf('\n', start) + 1, start).trim();
  });
  let [offset, first] = [0, 0];
  return text.split('\n').map((whole, row): Line => {
    const own = whole.slice(0, LONGEST_LINE);
    const line: Line = { path, number: startLine + row, text: own, code: own, bare: own, strings: [] };
    while ((inert[first]?.end ?? Infinity) <= offset) first++;
    for (let at = first, span = inert[at]; span && span.start < offset + own.length; span = inert[++at]) {
      const [from, to] = [Math.max(0, span.start - offset), Math.min(own.length, span.end - offset)];
      const blank = (within: string) => within.slice(0, from) + ' '.repeat(to - from) + within.slice(to);
      line.bare = blank(line.bare);
      if (isComment[at]) line.code = blank(line.code);
      else line.strings.push(own.slice(from, to).replace(/^[a-z@$]{0,2}(["'`])(?:\1\1)?|["'`]+$/gi, ''));
    }
    offset += whole.length + 1;
    return line;
  });
}

export function linked(lines: Line[]): Line[] {
  lines.forEach((line, at) => Object.assign(line, { previous: lines[at - 1], next: lines[at + 1] }));
  return lines;
}

export const isCode = ({ code }: Line) => /\S/.test(code);
export const indentOf = ({ text }: Line) => text.search(/\S|$/);

/**
 * Counts the square and round brackets that the line leaves open. Braces do not count, so the body of a function that
 * is passed as an argument has statements of its own.
 */
function openBrackets({ bare }: Line): number {
  return (bare.match(/[([]/g)?.length ?? 0) - (bare.match(/[)\]]/g)?.length ?? 0);
}

const opensBlock = ({ bare }: Line) => /(?:\{|\bdo(?: \|.*\|)?)\s*$/.test(bare);

/** The line, and those to which its statement runs on. */
export function statementFrom(first: Line): Line[] {
  const lines = [first];
  let open = openBrackets(first);
  for (let line = first; line.next && lines.length < LONGEST_STATEMENT && !opensBlock(line); line = line.next) {
    if (open <= 0 && !/(?:&&|\|\||[+=\\]|[\s?]\?)\s*$/.test(line.code) && !/^\s*(?:[.?]|&&|\|\|)/.test(line.next.code))
      break;
    lines.push(line.next);
    open += openBrackets(line.next);
  }
  return lines;
}

/** The whole statement that a line is a part of. */
export function statementOf(line: Line): Line[] {
  let widest = statementFrom(line);
  let above = line.previous;
  for (let steps = 1; above && steps < LONGEST_STATEMENT; steps++, above = above.previous) {
    const statement = isCode(above) ? statementFrom(above) : [];
    if (statement.includes(line)) widest = statement;
  }
  return widest;
}

export const codeOf = (lines: Line[]) => lines.map(({ code }) => code.trim()).join(' ');

/** A pattern for a name as a whole word. */
export const wholeWord = (name: string) =>
  String.raw`(?<![\p{L}\d_])${name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}(?![\p{L}\d_])`;

/**
 * Returns the lines that spell the text as an identifier, such as `CACHE_CONTROL` or `setCacheControl` for
 * `Cache-Control`.
 */
export function linesSpelling(text: string, lines: Line[]): Line[] {
  const normalized = (words: string) => words.toLowerCase().replace(/[-_/]/g, '');
  return /^[A-Za-z][A-Za-z/-]{5,}$/.test(text)
    ? lines.filter(({ code }) => normalized(code).includes(normalized(text)))
    : [];
}

export function linesWith(name: string, lines: Line[], part: 'text' | 'code' | 'bare' = 'code'): Line[] {
  const pattern = new RegExp(wholeWord(name), 'u');
  return lines.filter((line) => line[part].includes(name) && pattern.test(line[part]));
}
