import type { Span } from '../answer';
import { codeSpans } from './code-spans';
import { blocksOf } from './markdown-layout';
import { isBracketed } from './markers';

const ENDING = /[.!?]["”')*_]*(?= )|[。！？]|\n/g;
/** Inside a paragraph, a line break ends a sentence only after a line that ends in one of these marks. */
const LINE_ENDS_SENTENCE = /[.!?:\]】][\s*_]*$/;
const ABBREVIATION = /\b(?:e\.g|i\.e|etc|vs|cf|resp|z\.B|bzw)\.$|(?:^|\n)\s*\d+\.$/;

/**
 * Splits a Markdown text into the sentences that citations apply to. Markers after a full stop belong to the sentence
 * before it. A list or a code block belongs to the sentence that introduces it with a colon, unless it has citations of
 * its own.
 */
export function sentencesOf(text: string, markers: Span[]): Span[] {
  const isCodeOrMarker = new Uint8Array(text.length);
  for (const { start, end } of [...codeSpans(text), ...markers]) isCodeOrMarker.fill(1, start, end);
  const cites = ({ start, end }: Span) => markers.some((marker) => marker.start >= start && marker.start < end);
  const prose = blankMarkers(text, markers);
  const blocks = blocksOf(text);
  const isInBlock = new Uint8Array(text.length);
  for (const { start, end } of blocks) isInBlock.fill(1, start, end);
  const listOrCodeStarts = new Set(
    blocks.flatMap(({ kind, start }) => (kind === 'code' || kind === 'listed' ? start : [])),
  );
  const leadsInto = (lead: Span, next: Span) =>
    listOrCodeStarts.has(next.start) && /[:：][\s*]*\n/.test(prose.slice(lead.start, lead.end));

  const sentences: Span[] = [];
  let start = 0;
  const cutAt = (end: number) => {
    const sentence = { start, end };
    const last = sentences.at(-1);
    const isEmpty = !/[\p{L}\d]/u.test(prose.slice(start, end));
    if (last && (isEmpty || (!cites(sentence) && leadsInto(last, sentence)))) last.end = end;
    else sentences.push(sentence);
    start = end;
  };
  for (const { 0: ending, index } of prose.matchAll(ENDING)) {
    if (isCodeOrMarker[index] || index < start) continue;
    const end = index + ending.length;
    if (ending === '\n') {
      if (!isInBlock[index] || LINE_ENDS_SENTENCE.test(text.slice(Math.max(0, index - 20), index))) cutAt(end);
    } else if (!ABBREVIATION.test(prose.slice(Math.max(start, end - 8), end))) {
      cutAt(end + (/^ */.exec(prose.slice(end, end + 200))?.[0].length ?? 0));
    }
  }
  if (start < text.length) cutAt(text.length);
  return sentences;
}

/** Numbered markers become spaces. One that names a path may be the subject of its sentence, and stays a word. */
function blankMarkers(text: string, markers: Span[]): string {
  let prose = '';
  for (const { start, end } of markers) {
    if (start < prose.length) continue;
    prose += text.slice(prose.length, start) + (isBracketed(text.slice(start, end)) ? ' ' : 'x').repeat(end - start);
  }
  return prose + text.slice(prose.length);
}
