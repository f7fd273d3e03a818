import type { LineRange } from '../../text/passage';
import type { Span } from '../answer';
import { codeSpans, type CodeSpan } from './code-spans';

/**
 * A citation marker. `[1, 2]` and similar forms name sources. `path:12-20` names lines, and its span includes any
 * backticks around it.
 */
export type Marker = Span & ({ sources: number[] } | ({ path: string } & LineRange));

/**
 * The letters that a path may have. In prose, text in a script without spaces would be read as part of the path, so
 * such scripts are left out. Between backticks any letter is allowed.
 */
const LETTERS = { prose: String.raw`\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}`, code: String.raw`\p{L}` };

/** Web frameworks name folders `[id]` and `(group)`. */
function filePattern(letters: string): string {
  const character = String.raw`[${letters}\p{M}\d_@.+-]`;
  const folder = String.raw`(?:${character}{1,80}|\[[\w.-]{1,40}\]|\([\w-]{1,40}\))[/\\]`;
  const name = String.raw`(?:${character}{0,80}\.[A-Za-z]\w{0,9}|[A-Z][a-z]+file)`;
  const start = String.raw`(?:~?/|[A-Z]:[/\\])`;
  // Without an extension, `library/node:20` is a path only by how it starts, or between square brackets.
  const bare = String.raw`(?:${start}|\.\.?/|(?<=\[)(?!\[))(?:${folder}){1,20}[\w-]{1,80}`;
  const gitOrDocsPath = String.raw`(?:git|docs):(?:${folder}){1,20}${character}{1,200}|git:[\w.]{6,90}`;
  return String.raw`(?:${gitOrDocsPath}|${start}?(?:${folder}){0,20}${name}|${bare})`;
}

const LINES = String.raw`(?::L?|#L)(\d{1,7})(?:[–-]L?(\d{1,7})|:\d{1,4})?`;
const LINES_IN_WORDS = String.raw`[Ll]ines? (\d{1,7})(?:(?: ?[–-] ?| to )(\d{1,7}))?`;
const PATH_AND_LINES = new RegExp(
  String.raw`(?<![${LETTERS.prose}\w/\\.:@+~-])(${filePattern(LETTERS.prose)})${LINES}(?![\w/])`,
  'gu',
);
const ONLY_PATH_AND_LINES = new RegExp(`^\`+(${filePattern(LETTERS.code)})${LINES}\`+$`, 'u');
/** `a.py, lines 3-9` and `a.py (line 3)`. */
const SPELLED_OUT = new RegExp(
  String.raw`(?<![${LETTERS.prose}\w/\\.:@+~\x60-])\x60?(${filePattern(LETTERS.prose)})\x60?(?:[,:]? (?:at |on )?${LINES_IN_WORDS}\b| \(${LINES_IN_WORDS}\))`,
  'gu',
);

const NUMBER = String.raw`(?:\^|(?:sources?|src|id)[.:=]? ?#?)?\d{1,3}`;
const LIST = String.raw`${NUMBER}(?: ?(?:, and|[,;，、–-]|and) ?${NUMBER}){0,20}`;
/** Where in the source, as in `[1, lines 3-9]` or `[1: src/a.ts]`. The check finds the lines by itself. */
const WHERE = String.raw`[,:] ?(?:lines? |L)\d[\dL, –-]{0,30}|:\d+[–-]\d+|[,:] ${filePattern(LETTERS.prose)}(?::[\d–-]+)?`;
const NUMBERED = new RegExp(
  [
    String.raw`\\?\[ ?(${LIST})(?:${WHERE})? ?\\?\]`,
    String.raw`[【［](${LIST})(?:(?::\d+)?†[^】\n]{0,80})?[】］]`,
    String.raw`\((?=source)(${LIST})\)`,
  ].join('|'),
  'giu',
);

const HOST_NAME = /^[^/]*\.(?:com|org|net|io|dev|local|internal|test)$/;

/** The widest range like `[2-5]` that is expanded into all the sources in it. */
const WIDEST_SOURCE_RANGE = 20;

/**
 * Returns the citation markers of a Markdown text, in order. Code is skipped, except for a code span that is only
 * `path:line`.
 */
export function findMarkers(text: string): Marker[] {
  const code = codeSpans(text);
  const prose = blankOut(text, code);
  const numbered = numberedMarkers(prose);
  return [...numbered, ...pathMarkers(text, blankOut(prose, numbered), code)].sort((a, b) => a.start - b.start);
}

/** Whether a marker, as written, is an aside in brackets. A bare `path:line` may be the subject of its sentence. */
export function isBracketed(marker: string): boolean {
  return /[\]】］)]$/.test(marker);
}

/** Removes a half-written marker from the end of a streaming text, so that it does not flash up as plain text. */
export function withoutOpenMarker(text: string): string {
  const open = /[[【［]\^?[\d,;，、–\- ]*$/.exec(text.slice(-40));
  return open ? text.slice(0, -open[0].length) : text;
}

function blankOut(text: string, spans: Span[]): string {
  let blanked = '';
  for (const { start, end } of spans) blanked += text.slice(blanked.length, start) + '`'.repeat(end - start);
  return blanked + text.slice(blanked.length);
}

function numberedMarkers(prose: string): Marker[] {
  const markers: Marker[] = [];
  for (const match of prose.matchAll(NUMBERED)) {
    const start = match.index;
    const end = start + match[0].length;
    const sources = numbersOf(match[1] ?? match[2] ?? match[3] ?? '');
    const chained = markers.at(-1)?.end === start;
    if (match[1] && !chained && isSubscript(prose, start, end, sources)) continue;
    // `[1](url)` is one marker: the address is the model's invention.
    const address = /^\([^\s()]*[/#.][^\s()]*\)/.exec(prose.slice(end, end + 300));
    markers.push({ start, end: end + (address?.[0].length ?? 0), sources });
  }
  return markers;
}

/**
 * Whether the brackets are an array subscript without backticks, as in `items[0]` or `argv[1] is`, and not a citation,
 * as in "as the client does[1]."
 */
function isSubscript(prose: string, start: number, end: number, sources: number[]): boolean {
  const before = /(?:\w\]|\w)$/.exec(prose.slice(Math.max(0, start - 2), start));
  if (!before) return false;
  if (before[0].endsWith(']') || sources.includes(0)) return true;
  if (prose[start + 1] === '^') return false;
  const word = /[\w.$]+$/.exec(prose.slice(Math.max(0, start - 60), start))?.[0] ?? '';
  const endsClause = /^(?:\[\d+\])*(?:[.,;:!?](?!\w)|\s*(?:\n|$))/.test(prose.slice(end, end + 40));
  return /[_.$]|[a-z][A-Z]/.test(word) || !endsClause;
}

function numbersOf(list: string): number[] {
  const numbers = [...list.matchAll(/(\d+)(?: ?[–-] ?\^?(\d+))?/g)].flatMap(([, from, to]) => {
    const [first, last] = [Number(from), Number(to ?? from)];
    if (last < first || last - first > WIDEST_SOURCE_RANGE) return [first, last];
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
  return [...new Set(numbers)];
}

function pathMarkers(text: string, prose: string, code: CodeSpan[]): Marker[] {
  const inProse = [...prose.matchAll(PATH_AND_LINES)].map((match) => ({ match, start: match.index }));
  const inCode = code.flatMap(({ start, end, block }) => {
    const match = block ? null : ONLY_PATH_AND_LINES.exec(text.slice(start, end));
    return match ? [{ match, start }] : [];
  });
  const inWords = [...(/ines? \d/.test(prose) ? text.matchAll(SPELLED_OUT) : [])]
    .filter(({ 0: whole, index }) => prose[index + whole.length - 1] !== '`')
    .map((match) => ({ match, start: match.index }));
  const markers = [...inProse, ...inCode, ...inWords].flatMap(({ match: [whole, path = '', ...numbers], start }) => {
    if (HOST_NAME.test(path)) return [];
    const [startLine = 0, to = startLine] = numbers.filter(Boolean).map(Number);
    const span = withBrackets(text, { start, end: start + whole.length }, path);
    return [{ ...span, path: path.replace(/^\.\//, ''), startLine, endLine: Math.max(startLine, to) }];
  });
  // Overlapping markers are dropped, because the label of a link may repeat its address.
  let end = 0;
  return markers
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .filter((marker) => marker.start >= end && (end = marker.end));
}

/**
 * Widens a marker's span to the brackets around it if they hold nothing else, and to the label of a link if that only
 * names the file.
 */
function withBrackets(text: string, { start, end }: Span, path: string): Span {
  const isInWords = /ines? \d+[^)]*$/.test(text.slice(start, end));
  const pair = `${text[start - 1]}${text[end]}`;
  if (pair === '[]' || (pair === '()' && isInWords)) return { start: start - 1, end: end + 1 };
  // A marker that is a link's address would not be shown, so its span takes in the link's parentheses.
  if (pair !== '()' || text[start - 2] !== ']') return { start, end };
  const label = /\[`?([^\s[\]`:#]+)(?:[:#]L?[\dL–-]+)?`?\]\($/.exec(text.slice(Math.max(0, start - 300), start));
  const namesFile = label?.[1] !== undefined && `/${path}`.endsWith(`/${label[1]}`);
  return { start: start - (namesFile ? label[0].length : 1), end: end + 1 };
}
