import { MASK } from '../../text/secrets/span';
import type { Span } from '../answer';
import { codeSpans } from './code-spans';

/** Something in a text that can be looked for in a source. */
export interface Term extends Span {
  kind: 'code' | 'path' | 'quotation';
  text: string;
}

const EXTENSIONS =
  '[cm]?[jt]sx?|pyi?|go|rs|java|kts?|scala|rb|php|cs|swift|dart|lua|zig|exs?|hs|[ch](?:pp)?|cc|sh|sql|mdx?|rst|txt|json|ya?ml|toml|ini|xml|html|s?css|vue|svelte|proto|ipynb|pdf|docx';
const PATH = String.raw`(?:[\w@.-]{1,80}/){0,20}[\w@.-]{1,80}\.(?:${EXTENSIONS})`;
const ONLY_PATH = new RegExp(`^/?${PATH}$`);
const QUOTATION = /(?<![\w"])"(?=\S)([^"\n`]{3,300})(?<=\S)"(?!\w)|“([^”\n`]{3,300})”/g;
const BARE_WORD = new RegExp(
  String.raw`https?://\S+|(?<![\w$])(?:(${PATH})(?![\w(])|[A-Za-z_$][\w$]*(?:(?:\.|::)[A-Za-z_$][\w$]*)*(\(\))?)`,
  'g',
);

/** Written like code, but words of a developer's prose. */
const PROPER_NAMES =
  /^(?:(?:Java|Type|Coffee|ECMA)Script|Git(?:Hub|Lab)|(?:Postgre|My|No)SQL|SQLite|(?:Mongo|Dynamo|Maria)DB|GraphQL|Open(?:AI|API|SSL|ID)|OAuth\d?|Web(?:Sockets?|Assembly)|(?:mac|i)OS|PowerShell|gRPC|IPv[46]|PyPI|FastAPI|(?:Num|Sci|Sym)Py|[A-Z]\w+\.js|[KMG]i?B|(?:camel|Pascal)Case|snake_case)$/;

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
    if (!span.block) add(ONLY_PATH.test(inner) ? 'path' : 'code', span.start + written.indexOf(inner), inner);
    take(span);
  }
  for (const match of text.matchAll(QUOTATION)) add('quotation', match.index + 1, match[1] ?? match[2] ?? '');
  // A block may be the model's own example, so only its names are looked for, not its lines.
  for (const { start, end, block } of code) if (block) taken.fill(0, start, end);
  for (const { 0: word, 1: path, 2: call, index } of text.matchAll(BARE_WORD)) {
    if (word.includes('://') || PROPER_NAMES.test(word)) continue;
    if (path) add('path', index, word);
    else if (call || looksLikeCode(word)) add('code', index, word);
  }
  return terms.sort((a, b) => a.start - b.start);
}

function looksLikeCode(word: string): boolean {
  return /[A-Za-z\d]_+[A-Za-z\d]|[a-z\d][A-Z]|[A-Z]{2}[a-z]{3}|::/.test(word);
}

/** The names of things in the code that a text speaks of, without their qualifiers. */
export function namesIn(text: string): string[] {
  const names = findTerms(text).flatMap(({ kind, text: term }) => {
    const name = kind === 'code' && /^(?:[\w$]+(?:\.|::|#|->))*([A-Za-z_$][\w$]+)(?:\(.*\))?$/.exec(term)?.[1];
    return name || [];
  });
  return [...new Set(names)];
}
