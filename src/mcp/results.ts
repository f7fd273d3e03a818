// What an agent reads. It goes to somebody's model, so all file text is masked here.
import { caveatsOf, rowOf, titleOf } from '../answering/trail';
import type {
  ContextReply,
  FileReferences,
  Index,
  Reference,
  SearchReply,
  SymbolDefinition,
  Trail,
} from '../engine/index';
import { mask, maskExcerpt, withFiles, type Masking } from '../text/mask';
import { isInPart, partName, type Passage } from '../text/passage';
import { tokensOf } from '../text/words';

export type { Masking };

/** A definition, and its lines unless the file can no longer be read. */
interface ReadDefinition {
  definition: SymbolDefinition;
  source?: Passage;
}

const DEFINITION_LINES = 80;
const USES_PER_FILE = 10;
const USE_WIDTH = 200;
/** No passage that the index cuts is this long; a line of a definition read from disk can be. */
const LINE_WIDTH = 2000;
const WEAK = 'Nothing in the workspace fits the query well. These are only the nearest passages.';
const NOTHING = 'Nothing matches. Try other words, or fewer filters.';

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const shortened = (line: string, width: number) => (line.length > width ? `${line.slice(0, width)}…` : line);
export const paragraphs = (parts: (string | false | undefined)[]) => parts.filter(Boolean).join('\n\n');

/** Spells out line breaks and other control characters, so that a file's name cannot begin a line of its own. */
export function onOneLine(text: string): string {
  const spelled = (character: string) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/(?!\t)[\p{Cc}\u2028\u2029]/gu, spelled);
}

/** Reads a file, and returns a function that gives any line of it, counted from 1: masked, trimmed and shortened. */
export async function maskedLinesOf(index: Index, path: string, masking: Masking): Promise<(line: number) => string> {
  const file = await index.read(path);
  const lines = file?.text.split('\n') ?? [];
  const withFile = await withFiles(masking, [{ path }], { read: () => Promise.resolve(file) });
  return (line) => singleLine(path, line, lines[line - 1] ?? '', withFile);
}

/** Masked before it is shortened: half a key no longer looks like one. */
function singleLine(path: string, startLine: number, text: string, masking?: Masking): string {
  return onOneLine(shortened(maskExcerpt({ path, startLine, text }, masking).text.trim(), USE_WIDTH));
}

export function placeOf(place: Omit<Passage, 'text'>): string {
  const { path, startLine, endLine } = place;
  const part = isInPart(place) ? ` (${partName(place, onOneLine)})` : '';
  return `${onOneLine(path)}:${startLine}${endLine > startLine ? `-${endLine}` : ''}${part}`;
}

function symbolOf({ kind, container, name }: Pick<SymbolDefinition, 'kind' | 'container' | 'name'>): string {
  return onOneLine(`${kind} ${[...container, name].join(kind === 'section' ? ' > ' : '.')}`);
}

/** Every line of a file starts with its number, so none can pass for a heading or a remark of ours. */
function numberedLines(passage: Passage, masking?: Masking): string[] {
  const lines = maskExcerpt(passage, masking).text.split('\n');
  return lines.map((line, offset) => `${passage.startLine + offset}\t${onOneLine(shortened(line, LINE_WIDTH))}`);
}

/**
 * Returns the name of the definition that a passage is in, or an empty string if its first line already has that name.
 */
const withinOf = ({ within = '', text }: Passage) =>
  tokensOf(text.split('\n', 1)[0] ?? '').includes(within) ? '' : within;

function describePassages(passages: (Passage & Pick<SearchReply['results'][number], 'symbol'>)[], masking?: Masking) {
  return passages.map((passage) => {
    const name = passage.symbol ? symbolOf(passage.symbol) : onOneLine(withinOf(passage));
    const url = passage.url ? ` ${onOneLine(mask(passage.url, masking).text)}` : '';
    const symbol = name && ` (${mask(name, masking).text})`;
    return [`## ${placeOf(passage)}${symbol}${url}`, ...numberedLines(passage, masking)].join('\n');
  });
}

export function describeSearch({ results, weak, notices }: SearchReply, masking?: Masking): string {
  return paragraphs([
    results.length === 0 ? NOTHING : weak && WEAK,
    ...describePassages(results, masking),
    ...notices.map(onOneLine),
  ]);
}

function describeTrail(trail: Trail, masking?: Masking): string {
  const lines = [`## ${titleOf(trail)}`, ...trail.entries.map((entry) => `- ${rowOf(entry)}`), ...caveatsOf(trail)];
  return mask(lines.map(onOneLine).join('\n'), masking).text;
}

export function describeContext({ passages, map, trail, weak, notices }: ContextReply, masking?: Masking): string {
  return paragraphs([
    passages.length === 0 ? !map && NOTHING : weak && WEAK,
    map && `## The main files\n${mask(map, masking).text.replace(/^.+/gm, (row) => `- ${onOneLine(row)}`)}`,
    trail && describeTrail(trail, masking),
    ...describePassages(passages, masking),
    ...notices.map(onOneLine),
  ]);
}

/** `total` counts the definitions that were not read, too. */
export function describeDefinitions(read: ReadDefinition[], total: number, masking?: Masking): string {
  if (read.length === 0) return 'No definition has this name. Names are case-sensitive; the search tool is not.';
  const heading = (definition: SymbolDefinition) =>
    `## ${placeOf(definition)} (${mask(symbolOf(definition), masking).text}${definition.declarationOnly ? ', declaration only' : ''})`;
  const bodies = read.map(({ definition, source }) => {
    const lines = source ? numberedLines(source, masking) : [];
    const more = lines.length > DEFINITION_LINES ? [`… ${counted(lines.length - DEFINITION_LINES, 'more line')}`] : [];
    return [heading(definition), ...lines.slice(0, DEFINITION_LINES), ...more].join('\n');
  });
  return paragraphs([
    ...bodies,
    total > read.length && `Not shown: ${counted(total - read.length, 'more definition')}.`,
  ]);
}

const uncertaintyOf = ({ isPossible, isOther }: Reference) => (isOther ? 2 : isPossible ? 1 : 0);

function meaningOf({ symbol, isPossible, isOther }: Reference, masking?: Masking): string {
  const marks = [symbol, isPossible && 'possible', isOther && 'a local, a field or an outside name'].filter(Boolean);
  return marks.length > 0 ? `\t(${onOneLine(mask(marks.join(', '), masking).text)})` : '';
}

export function describeReferences(files: FileReferences[], limit: number, masking?: Masking): string {
  if (files.length === 0) return 'No code uses this name. Names are case-sensitive; comments and strings do not count.';
  const all = files.flatMap(({ uses }) => uses);
  const shown = files.slice(0, limit).map(({ path, uses, inTest }) => {
    const lines = uses
      .toSorted((a, b) => uncertaintyOf(a) - uncertaintyOf(b))
      .slice(0, USES_PER_FILE)
      .sort((a, b) => a.line - b.line)
      .map((use) => `${use.line}\t${singleLine(path, use.line, use.text, masking)}${meaningOf(use, masking)}`);
    const more = uses.length > USES_PER_FILE ? [`… ${counted(uses.length - USES_PER_FILE, 'more use')}`] : [];
    return [`## ${onOneLine(path)}${inTest ? ' (test)' : ''}`, ...lines, ...more].join('\n');
  });
  const possible = all.filter(({ isPossible }) => isPossible).length;
  return paragraphs([
    `${counted(all.length, 'use')} in ${counted(files.length, 'file')}.` +
      (possible > 0 ? ` Marked "possible": ${possible}, where the code does not prove what the name means.` : ''),
    all.some(({ symbol, isOther }) => symbol ?? isOther) &&
      'Several things have this name. Give one as Container.name or path:line to get only its uses.',
    ...shown,
    files.length > limit && `Not shown: ${counted(files.length - limit, 'more file')}.`,
    files.some(({ isCut }) => isCut) && 'The list was cut: the name is too common to read every file that has it.',
    describeUnparsed(files),
  ]);
}

/** Says which of the files that hold a name were matched as text. Empty if none was. */
export function describeUnparsed(files: FileReferences[]): string {
  const languages = files.flatMap(({ unparsed }) => unparsed ?? []);
  if (languages.length === 0) return '';
  const which = `${counted(languages.length, 'file')} that Codecite cannot parse (${[...new Set(languages)].join(', ')})`;
  return `The name is in ${which}. There, references lists every line with it: a use, a comment, a string or its definition.`;
}
