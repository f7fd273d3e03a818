import type { Span } from '../answer';
import { blocksOf, inlineCodeIn } from './markdown-layout';

/** Inline code or a code block. The span includes the backticks or fences. */
export interface CodeSpan extends Span {
  block: boolean;
}

/** The code of a Markdown text, in order. A fence that is still open, as in a streaming answer, runs to the end. */
export function codeSpans(text: string): CodeSpan[] {
  return blocksOf(text).flatMap(({ kind, start, end }): CodeSpan[] =>
    kind === 'code'
      ? [{ start, end, block: true }]
      : inlineCodeIn(text, { kind, start, end }).map((span) => ({ ...span, block: false })),
  );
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
