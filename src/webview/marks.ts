import type { Answer, Check, Span } from '../answering/answer';
import { findMarkers, isBracketed, withoutOpenMarker } from '../answering/citations/markers';

export interface Chip {
  /** Counts the answer's sources from 1. */
  source: number;
  /** Both are missing while the answer streams. */
  check?: Check;
  citation?: number;
  /** The `path:line` that the model wrote, if it did not write a number. */
  written?: string;
}

export type Piece = { text: string; unmatched?: true } | { chip: number };

/**
 * Offsets do not survive Markdown parsing, so chips and flags travel through it as rare brackets. They are punctuation,
 * like the `[1]` that they replace, so the emphasis around them parses the same.
 */
const BRACKETS = /[⸠⸡⸦⸧]/g;
const MARK = /⸠(\d+)⸡|⸦([^⸠⸦⸧]*)|⸧/g;

/** An answer's Markdown with a mark for each citation and around each unmatched name. */
export function markAnswer(answer: Answer, streaming: boolean): { markdown: string; chips: Chip[] } {
  const text = (streaming ? withoutOpenMarker(answer.text) : answer.text).replace(BRACKETS, '\uFFFD');
  const chips = streaming ? streamingChips(text) : checkedChips(answer);

  const flags = answer.unmatched
    .filter((name) => !chips.some((other) => overlap(name, other)))
    .map(({ start, end }) => ({ start, end, mark: text.slice(start, end).replace(/[^`](.*[^`])?/s, '⸦$&⸧') }));
  const marks = [...chips.map(({ start, end }, position) => ({ start, end, mark: `⸠${position}⸡` })), ...flags];
  let [markdown, copied] = ['', 0];
  for (const { start, end, mark } of marks.sort((a, b) => a.start - b.start)) {
    markdown += text.slice(copied, start) + mark;
    copied = Math.max(copied, end);
  }
  return { markdown: markdown + text.slice(copied), chips };
}

/** Takes the marks out of a run of parsed text again. */
export function piecesOf(text: string): Piece[] {
  const pieces: Piece[] = [];
  let copied = 0;
  for (const { index, 0: whole, 1: chip, 2: name } of text.matchAll(MARK)) {
    if (index > copied) pieces.push({ text: text.slice(copied, index) });
    if (chip) pieces.push({ chip: Number(chip) });
    if (name) pieces.push({ text: name, unmatched: true });
    copied = index + whole.length;
  }
  return copied < text.length ? [...pieces, { text: text.slice(copied) }] : pieces;
}

/** For code and addresses, where no chip can stand. */
export function withoutMarks(text: string, chips: Chip[]): string {
  const written = (chip?: Chip) => chip?.written ?? `[${chip?.source}]`;
  return piecesOf(text)
    .map((piece) => ('chip' in piece ? written(chips[piece.chip]) : piece.text))
    .join('');
}

function streamingChips(text: string): (Chip & Span)[] {
  return findMarkers(text).flatMap(({ start, end, ...marker }) =>
    'sources' in marker ? marker.sources.map((source) => ({ start, end, source })) : [],
  );
}

function checkedChips({ text, citations }: Answer): (Chip & Span)[] {
  return citations.map(({ start, end, source, check }, citation) => {
    const marker = text.slice(start, end).replaceAll('`', '');
    // A link whose label names the file may be the subject of its sentence. A place that is no source has no number.
    const label = /^\[([^\]]*\.[A-Za-z][^\]]*)\]\(/.exec(marker)?.[1];
    const written = label ?? (isBracketed(marker) && source > 0 ? undefined : marker.replace(/^[[(](.*)[\])]$/, '$1'));
    return { start, end, source, check, citation, written };
  });
}

function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}
