import markdownIt from 'markdown-it';
import type { Span } from '../answer';

/** Inline code or a code block. The span includes the backticks or fences. */
export interface CodeSpan extends Span {
  block: boolean;
}

/** markdown-it tells a block's lines, but not where a piece of inline code stands. */
const INLINE = /(?<![`\\])(`+)(?!`).+?(?<!`)\1(?!`)/g;

let blockParser: ReturnType<typeof markdownIt> | undefined;

/** The rows of each code block, from its first to the one after its last. */
function codeBlockRows(text: string): [number, number][] {
  if (!/```|~~~|\t| {4}/.test(text)) return [];
  blockParser ??= markdownIt({ html: false }).disable(['inline', 'reference']);
  // A stray carriage return would be a line break to the parser.
  const tokens = blockParser.parse(text.replaceAll('\r', ' '), {});
  return tokens.flatMap(({ type, map }) => (map && (type === 'fence' || type === 'code_block') ? [map] : []));
}

/** The code of a Markdown text, in order. A fence that is still open, as in a streaming answer, runs to the end. */
export function codeSpans(text: string): CodeSpan[] {
  const blockEnds = new Map(codeBlockRows(text));
  const lines = text.split('\n');
  const spans: CodeSpan[] = [];
  for (let row = 0, start = 0; row < lines.length;) {
    const blockEnd = blockEnds.get(row);
    const part = lines.slice(row, blockEnd ?? row + 1).join('\n');
    if (blockEnd) spans.push({ start, end: start + part.length, block: true });
    else spans.push(...inlineSpans(part, start));
    row = blockEnd ?? row + 1;
    start += part.length + 1;
  }
  return spans;
}

function inlineSpans(line: string, offset: number): CodeSpan[] {
  return [...line.matchAll(INLINE)].map(({ index, 0: code }) => ({
    start: offset + index,
    end: offset + index + code.length,
    block: false,
  }));
}

/** What must be added to a text that ends inside a code block. Empty for any other text. */
export function closingFenceFor(text: string): string {
  const last = codeSpans(`${text}\nx`).at(-1);
  const opening = last && last.end > text.length ? /^( *).*?(`{3,}|~{3,})/.exec(text.slice(last.start)) : null;
  return opening ? `\n${opening[1]}${opening[2]}` : '';
}

/** The text with spaces in place of its code blocks, so that all else keeps its offsets. */
export function withoutCodeBlocks(text: string): string {
  return codeSpans(text)
    .filter(({ block }) => block)
    .reduce(
      (rest, { start, end }) => rest.slice(0, start) + rest.slice(start, end).replace(/./g, ' ') + rest.slice(end),
      text,
    );
}
