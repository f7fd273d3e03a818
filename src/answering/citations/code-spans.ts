import type { Span } from '../answer';

/** Inline code or a code block. The span includes the backticks or fences. */
export interface CodeSpan extends Span {
  block: boolean;
}

const OPENING_FENCE = /^[\s>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?!.*`)|~{3,})/;
const CLOSING_FENCE = /^[\s>]*(`{3,}|~{3,})\s*$/;
const LIST_ITEM = /^\s*(?:[-*+]|\d+[.)])\s/;
const INDENTED = /^(?: {4}|\t)/;
const INLINE = /(?<![`\\])(`+)(?!`).+?(?<!`)\1(?!`)/g;

/** The code of a Markdown text, in order. A fence that is still open, as in a streaming answer, runs to the end. */
export function codeSpans(text: string): CodeSpan[] {
  const spans: CodeSpan[] = [];
  let fence: { start: number; mark: string } | undefined;
  let inList = false;
  let mayIndent = true;
  let start = 0;
  for (const line of text.split('\n')) {
    const end = start + line.length;
    if (fence) {
      if (CLOSING_FENCE.exec(line)?.[1]?.startsWith(fence.mark)) {
        spans.push({ start: fence.start, end, block: true });
        fence = undefined;
      }
    } else if (!line.trim()) {
      mayIndent = true;
    } else if (mayIndent && !inList && INDENTED.test(line) && !OPENING_FENCE.test(line)) {
      spans.push({ start, end, block: true });
    } else {
      mayIndent = false;
      inList = LIST_ITEM.test(line) || (inList && /^\s/.test(line));
      const mark = OPENING_FENCE.exec(line)?.[1];
      if (mark) fence = { start, mark };
      else spans.push(...inlineSpans(line, start));
    }
    start = end + 1;
  }
  return fence ? [...spans, { start: fence.start, end: text.length, block: true }] : spans;
}

function inlineSpans(line: string, offset: number): CodeSpan[] {
  return [...line.matchAll(INLINE)].map(({ index, 0: code }) => ({
    start: offset + index,
    end: offset + index + code.length,
    block: false,
  }));
}
