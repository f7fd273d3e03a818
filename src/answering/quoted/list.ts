// Callers, things of one kind, or a project's central symbols, as a cited list.
import type { LineRange, Passage } from '../../text/passage';
import type { CurrentFiles } from '../gather/current-files';
import type { TrailRow } from '../gather/lookups';
import { cutText, linesWithin } from '../gather/passages';
import { inlineCode } from '../markdown';
import { marksOf } from '../trail';
import type { CitedText } from './cited-text';

const WIDEST_LINE = 160;
const DEEPEST_INDENT = 5;
/** A longer list gets no descriptions, because it is read only for its names. */
const MAX_DESCRIBED = 40;
/** Decorators may stand between a comment and its definition, and parameters before a docstring. */
const MAX_LINES_BETWEEN = 15;
const COMMENT_MARKS = /^\s*(?:\/[/*][/*!]?|\*(?!\/)|#+|--+ ?\|?|r?"""|r?''')|(?:\*\/|"""|''')\s*$/g;
const COULD_BE_MARKUP = /[\\`*[\]<>&~@]|\b_|_\b|:\/\/|www\./;

/** A call is shown by its line. With `describes`, a definition is shown by what its comment says first. */
export async function writeList(out: CitedText, rows: TrailRow[], describes: boolean, files: CurrentFiles) {
  const summaries = describes && rows.length <= MAX_DESCRIBED ? await summariesOf(rows, files) : [];
  out.write('\n');
  let depth = -1;
  for (const [at, row] of rows.entries()) {
    const { symbol, path, line, source } = row;
    // Markdown reads an item that is two levels below the one before as code.
    depth = Math.min(row.depth, depth + 1, DEEPEST_INDENT);
    out.write(`\n${'  '.repeat(depth)}- ${inlineCode(symbol)}${marksOf(row)}, ${inlineCode(`${path}:${line}`)}`);
    const summary = summaries[at];
    if (summary) out.cite(summary.source).write(`: ${summary.text}`);
    else out.cite(source).write(`: ${inlineCode(cutText(source.text.trim(), WIDEST_LINE))}`);
  }
}

async function summariesOf(rows: TrailRow[], files: CurrentFiles) {
  const paths = [...new Set(rows.map(({ path }) => path))];
  const reading = paths.map(async (path) => [path, await files.read(path), await files.commentsIn(path)] as const);
  const byPath = new Map((await Promise.all(reading)).map(([path, file, comments]) => [path, { file, comments }]));
  return rows.map(({ path, line, symbol, callee }) => {
    const { file, comments = [] } = byPath.get(path) ?? {};
    if (!file || callee) return undefined;
    const comment = comments.findLast((range) => documentsLine(range, line, file));
    const found = comment && firstSentenceOf(linesWithin(file, comment));
    if (!found) return undefined;
    const range = { startLine: Math.min(line, comment.startLine), endLine: Math.max(line, found.endLine) };
    const text = COULD_BE_MARKUP.test(found.text) ? inlineCode(found.text) : found.text;
    return { text, source: { ...linesWithin(file, range), within: symbol } };
  });
}

/** Whether a comment stands right above the definition on `line`, or is a string that opens its body. */
function documentsLine({ startLine, endLine }: LineRange, line: number, file: Passage): boolean {
  if (Math.max(line - endLine, startLine - line) > MAX_LINES_BETWEEN) return false;
  const lines = (from: number, to: number) => linesWithin(file, { startLine: from, endLine: to }).text.split('\n');
  if (endLine < line)
    return lines(endLine, line - 1)
      .slice(1)
      .every((text) => /^\s*[@#[]/.test(text));
  const head = lines(line, startLine);
  if (head.some((text) => !text.trim())) return false;
  return (
    head.findIndex((text) => text.trimEnd().endsWith(':')) === head.length - 2 && /^\s*r?["']/.test(head.at(-1) ?? '')
  );
}

function firstSentenceOf({ text, startLine }: Passage): { text: string; endLine: number } | undefined {
  const lines = text.split('\n').map((line) =>
    line
      .replace(COMMENT_MARKS, '')
      .replace(/<\/?summary>/g, '')
      .trim(),
  );
  const first = lines.findIndex((line) => /\p{L}/u.test(line));
  if (first < 0 || /^[:@]/.test(lines[first] ?? '')) return undefined;
  let last = first;
  while (last < first + 2 && !/[.!?](?: |$)/.test(lines[last] ?? '') && /^[^:@]/.test(lines[last + 1] ?? '')) last++;
  const [sentence = ''] = lines
    .slice(first, last + 1)
    .join(' ')
    .split(/(?<=[.!?]) (?=\p{Lu})/u);
  const plain = sentence.replace(/:\w+:(?=`)|`| <[\w.]+>(?=`)/g, '');
  return { text: plain.length > WIDEST_LINE ? `${cutText(plain, WIDEST_LINE)}…` : plain, endLine: startLine + last };
}
