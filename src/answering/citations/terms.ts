import { isProductName, languageWithExtension } from '../../chunking/languages';
import type { Span, Term } from '../../claims/claim';
import { looksLikeCode } from '../../claims/sentence';
import { MASK } from '../../text/secrets/span';
import { codeSpans } from './code-spans';

const PATH = String.raw`(?:[\w@.-]{1,80}/){0,20}[\w@.-]{1,80}\.[A-Za-z]\w{0,9}`;
const ONLY_PATH = new RegExp(`^/?${PATH}$`);
const QUOTATION = /(?<![\w"])"(?=\S)([^"\n`]{3,300})(?<=\S)"(?!\w)|“([^”\n`]{3,300})”/g;
const BARE_WORD = new RegExp(
  String.raw`https?://\S+|(?<![\w$])(?:(${PATH})(?![\w(])|[A-Za-z_$][\w$]*(?:(?:\.|::)[A-Za-z_$][\w$]*)*(\(\))?)`,
  'g',
);

/**
 * Product and technical names that look like identifiers but are ordinary words in a developer's prose. The language
 * table adds more.
 */
const PROPER_NAMES =
  /^(?:Git(?:Hub|Lab)|(?:Postgre|My|No)SQL|SQLite|(?:Mongo|Dynamo|Maria)DB|GraphQL|Open(?:AI|API|SSL|ID)|OAuth\d?|Web(?:Sockets?|Assembly|DAV)|(?:mac|i)OS|PowerShell|gRPC|IPv[46]|ETags?|[A-Z]\w+\.js|[KMG]i?B|(?:camel|Pascal)Case|snake_case)$/;
const DIAGRAM = /^[\s>]*(?:`{3,}|~{3,}) *(?:mermaid|plantuml|puml|dot|graphviz|d2)\b/;
/** Matches the visible labels of a diagram. The rest of it is diagram syntax and node ids. */
const DIAGRAM_LABEL = /"[^"\n]*"|(?<=\w)[[({][^\])}\n]*|\|[^|\n]*\||(?:(?<!:):(?!:)| as )[^\n]*/g;

/** Without a folder, `self.conf` or `user.r` is more likely a member than a file of a rare kind. */
function isPath(text: string): boolean {
  const language = ONLY_PATH.test(text) ? languageWithExtension(text.slice(text.lastIndexOf('.') + 1)) : undefined;
  return !!language && (text.includes('/') || !!(language.grammar ?? language.format) || language.category === 'prose');
}

/** The code spans, quotations, paths and code-like names of a Markdown text, outside the spans to skip. */
export function findTerms(text: string, skip: Span[] = []): Term[] {
  const terms: Term[] = [];
  const taken = new Uint8Array(text.length);
  const take = ({ start, end }: Span) => taken.fill(1, start, end);
  const add = (kind: Term['kind'], start: number, found: string) => {
    const term = { kind, start, end: start + found.length, text: found };
    if (!taken[start] && /[\p{L}\d]/u.test(found) && !found.includes(MASK.slice(1, -1))) terms.push(term);
    take(term);
  };
  skip.forEach(take);

  const code = codeSpans(text);
  for (const span of code) {
    const written = text.slice(span.start, span.end);
    const inner = written.replace(/^`+|`+$/g, '').trim();
    if (!span.block) add(isPath(inner) ? 'path' : 'code', span.start + written.indexOf(inner), inner);
    take(span);
  }
  for (const match of text.matchAll(QUOTATION)) add('quotation', match.index + 1, match[1] ?? match[2] ?? '');
  // A block may be the model's own example, so only its names are looked for, not its lines.
  for (const { start, end } of code.filter(({ block }) => block)) {
    const block = text.slice(start, end);
    if (!DIAGRAM.test(block)) taken.fill(0, start, end);
    else
      for (const { 0: label, index } of block.matchAll(DIAGRAM_LABEL))
        taken.fill(0, start + index, start + index + label.length);
  }
  for (const { 0: word, 1: path, 2: call, index } of text.matchAll(BARE_WORD)) {
    if (word.includes('://') || PROPER_NAMES.test(word) || isProductName(word)) continue;
    if (path && isPath(path)) add('path', index, word);
    else if (!word.includes('/') && (call || looksLikeCode(word) || /^[A-Z][a-z]{2,}\.[a-z]{3,}$/.test(word)))
      add('code', index, word);
  }
  return terms.sort((a, b) => a.start - b.start);
}

/** The names of things in the code that a text speaks of, without their qualifiers. */
export function namesIn(text: string): string[] {
  const names = findTerms(text).flatMap(({ kind, text: term }) => {
    const name = kind === 'code' && /^(?:[\w$]+(?:\.|::|#|->))*([A-Za-z_$][\w$]+)(?:\(.*\))?$/.exec(term)?.[1];
    return name || [];
  });
  return [...new Set(names)];
}
