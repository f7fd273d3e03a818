import path from 'node:path';
import type * as vscode from 'vscode';
import { withoutCodeBlocks } from '../../answering/citations/code-spans';
import type { Call, Index, SearchResult, SymbolDefinition } from '../../engine/index';
import { roleOf } from '../../text/file-role';
import { partOf } from '../../text/passage';
import type { Indexes } from '../indexes';
import type { Place } from '../open-passage';
import { askLanguageServer, type HoveredName } from './resolve';
import { signatureOf, type Signature } from './signature';

/** The lines of one file that use a definition. */
export interface Uses {
  path: string;
  lines: number[];
  /** Lines that have the name, and may mean something else by it. */
  possible: number[];
}

export interface Mention {
  place: Place;
  sentence: string;
}

const MENTIONS = 2;
const SECTIONS_READ = 8;
const LONGEST_SENTENCE = 220;

/**
 * Most uses first, and tests last. If several definitions share the name, a language server's references are preferred
 * to the code graph's.
 */
export async function usesOf(
  indexes: Indexes,
  { shared, byIndex, range }: HoveredName,
  definition: SymbolDefinition,
  uri: vscode.Uri,
  signal: AbortSignal,
): Promise<Uses[]> {
  const command = 'vscode.executeReferenceProvider';
  const places = shared && !byIndex ? await askLanguageServer(indexes, command, uri, range.start) : [];
  if (places.length === 0) {
    // A name that is defined once may be used in other folders of the workspace too.
    const files = await indexes.local.references(
      shared ? `${definition.path}:${definition.line}` : definition.name,
      signal,
    );
    return files.map(({ path, uses }) => {
      const own = uses.filter(({ isOther }) => !isOther);
      const linesOf = (guessed: boolean) =>
        own.flatMap(({ line, isPossible = false }) => (isPossible === guessed ? line : []));
      return { path, lines: linesOf(false), possible: linesOf(true) };
    });
  }
  const byFile = new Map<string, number[]>();
  for (const { path, line } of places) {
    if (!path || (path === definition.path && line === definition.line)) continue;
    byFile.set(path, [...(byFile.get(path) ?? []), line]);
  }
  const isTest = ({ path }: Uses) => Number(roleOf(path, 'code') === 'test');
  const files = [...byFile].map(([path, lines]) => ({ path, lines, possible: [] }));
  return files.sort((a, b) => isTest(a) - isTest(b) || b.lines.length - a.lines.length);
}

export async function readSignature(index: Index, definition: SymbolDefinition): Promise<Signature | undefined> {
  const [whole, comments] = await Promise.all([
    index.read(definition.path, definition),
    index.comments(definition.path),
  ]);
  return whole && signatureOf(definition, whole, comments);
}

/** The calls of a function and those in it, as far as the code proves them. */
export async function callsOf(index: Index, { path, line, kind }: SymbolDefinition, signal: AbortSignal) {
  if (kind !== 'function' && kind !== 'method') return { callers: [], callees: [] };
  const proven = ({ calls }: { calls: Call[] }) => calls.filter(({ certainty }) => certainty === 'resolved');
  const place = `${path}:${line}`;
  const [callers, callees] = await Promise.all([index.callers(place, signal), index.callees(place, signal)]);
  return { callers: proven(callers), callees: proven(callees) };
}

/** Sentences of the workspace's docs that name the definition. */
export async function mentionsOf(index: Index, definition: SymbolDefinition, shared: boolean, signal: AbortSignal) {
  const { name, container } = definition;
  const { results } = await index.search(`kind:docs "${name}"`, { mode: 'keywords', limit: SECTIONS_READ }, signal);
  // If several definitions share the name, a section counts only if it also names this one's class or file.
  const owner = container.at(-1) ?? path.posix.basename(definition.path);
  return results
    .filter(({ text }) => !shared || text.includes(owner))
    .flatMap((section) => mentionIn(section, name) ?? [])
    .slice(0, MENTIONS);
}

function mentionIn(section: SearchResult, name: string): Mention | undefined {
  const pattern = namePattern(name);
  const prose = withoutCodeBlocks(section.text);
  const paragraphs = [...prose.matchAll(/^(?:#.*|.*\S.*(?:\n(?!\s*[-*+|#]\s).*\S.*)*)/gm)];
  const found = paragraphs.findIndex(([text]) => pattern.test(text));
  const paragraph = paragraphs[found];
  if (!paragraph) return undefined;
  // Under a heading that names it, the first paragraph is what the docs say of it.
  const isHeading = paragraph[0].startsWith('#');
  const sentences = plainSentences((isHeading && paragraphs[found + 1]?.[0]) || paragraph[0]);
  const sentence = sentences.find((text) => pattern.test(text)) ?? sentences[0] ?? '';
  const offset = paragraph.index + paragraph[0].search(pattern);
  const line = section.startLine + prose.slice(0, offset).split('\n').length - 1;
  return {
    place: { path: section.path, startLine: line, endLine: line, ...partOf(section) },
    sentence: sentence.length > LONGEST_SENTENCE ? `${sentence.slice(0, LONGEST_SENTENCE)}…` : sentence,
  };
}

/** A name that is also an everyday word, such as `send`, counts only where it is written as code. */
function namePattern(name: string): RegExp {
  const escaped = name.replaceAll('$', '\\$');
  const whole = `(?<![\\p{L}\\p{N}_])${escaped}(?![\\p{L}\\p{N}_])`;
  return new RegExp(/^\p{L}\p{Ll}*$/u.test(name) ? `(?<=\`|\\w\\.)${whole}|${whole}(?=\\()` : whole, 'u');
}

function plainSentences(paragraph: string): string[] {
  return paragraph
    .replace(/^\s*(?:#+|[-*+>]|\d+\.)\s+/, '')
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/:\w+:(?=`)|\*\*/g, '')
    .replace(/\s+/g, ' ')
    .split(/(?<=[.!?]) (?=[\p{Lu}`])/u);
}
