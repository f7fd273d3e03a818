import { isStopWord, splitIdentifier, termOf, termsOfToken, tokensOf } from '../text/words';
import type { Filter } from './filters';

/** A name that the query may mean as a symbol. */
export interface Name {
  name: string;
  /** `Session` in `Session.send`. */
  qualifier?: string;
  /** 1 when it is written like code; less for a plain word. */
  certainty: number;
}

export interface Query {
  /** Without its filters. */
  text: string;
  filters: Filter[];
  /** Must stand in a result. Quotes in pasted text are not phrases. */
  phrases: string[];
  shape: 'symbol' | 'words' | 'question' | 'report';
  /** Each term with its weight. */
  terms: Map<string, number>;
  /** Neighbouring words as one term: "error handler" also looks for `errorHandler`. */
  compounds: string[];
  names: Name[];
  /** File and module names, with the line where a stack trace gives one. */
  places: { path: string; line?: number }[];
}

const LONGEST_QUERY = 8000;
const MOST_TERMS = 60;
const MOST_COMPOUNDS = 24;
const MOST_NAMES = 30;
const MOST_PLAIN_WORDS = 10;

const FILTER = /(?<=^|\s)(-?)(path|lang|kind):(?:"([^"\n]+)"|([^\s"]+))/g;
const PHRASE = /(?<=^|\s)["“]([^"“”\n]+)["”](?=$|[\s?.,!])/g;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|#|->|\\)[\p{L}_$][\p{L}\p{N}_$]*)*(\()?/gu;
const NAME_SEPARATOR = /\.|::|#|->|\\/;
const PLACE = /((?:[\p{L}\p{N}_@-]+[./\\])+[\p{L}_][\p{L}\p{N}_-]*)(?:(?:", line |[:(]| on line )(\d+))?/gu;

/** In pasted text, only the first and last lines are the user's own. */
function takeFilters(input: string): { text: string; filters: Filter[] } {
  const filters: Filter[] = [];
  const lines = input.trim().split(/\r\n?|\n/);
  for (const at of new Set([0, lines.length - 1])) {
    lines[at] = (lines[at] ?? '').replace(FILTER, (_, minus: string, name: string, quoted?: string, bare?: string) => {
      filters.push({ name, value: quoted ?? bare ?? '', negated: minus === '-' });
      return '';
    });
  }
  const text = lines.join('\n').trim();
  // The end of a long paste holds the error, and its start the title.
  const half = LONGEST_QUERY / 2;
  return { filters, text: text.length > LONGEST_QUERY ? `${text.slice(0, half)}\n${text.slice(-half)}` : text };
}

function shapeOf(text: string): Query['shape'] {
  if (!/\s/.test(text) && !/[\u0e00-\u0eff\u3040-\u9fff]/.test(text)) return 'symbol';
  if (text.split('\n').length > 2) return 'report';
  return contentTokens(text).length > MOST_PLAIN_WORDS ? 'question' : 'words';
}

function contentTokens(text: string): string[] {
  const tokens = tokensOf(text);
  const content = tokens.filter((token) => !isStopWord(token.toLowerCase()));
  return content.length > 0 ? content : tokens;
}

function termsOf(text: string, shape: Query['shape']): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (tokens: string[], by: number) => {
    for (const term of tokens.flatMap(termsOfToken)) counts.set(term, (counts.get(term) ?? 0) + by);
  };
  count(contentTokens(text), 1);
  // A report's first line is its title.
  if (shape === 'report') count(contentTokens(text.split('\n')[0] ?? ''), X.title);
  const weighted = [...counts].map(([term, times]): [string, number] => [term, (times * (1 + X.k3)) / (times + X.k3)]);
  return new Map(weighted.sort((a, b) => b[1] - a[1]).slice(0, MOST_TERMS));
}

function compoundsOf(text: string, terms: Map<string, number>): string[] {
  const words = contentTokens(text).map((token) => splitIdentifier(token).join(''));
  const joined = words.slice(1).map((word, at) => termOf(words[at] + word));
  return [...new Set(joined)].filter((term) => /^[a-z\d]+$/.test(term) && !terms.has(term)).slice(0, MOST_COMPOUNDS);
}

function namesOf(text: string, shape: Query['shape']): Name[] {
  const names = new Map<string, Name>();
  for (const { 0: written, 1: called, index } of text.matchAll(NAME)) {
    const parts = written.replace('(', '').split(NAME_SEPARATOR);
    const startsSentence = /(^|[.?!:\n]\s*)$/.test(text.slice(Math.max(0, index - 3), index));
    parts.forEach((name, at) => {
      const marked = shape === 'symbol' || parts.length > 1 || called || text[index - 1] === '`';
      const certainty =
        marked || /_|.\p{Lu}\p{Ll}|\p{Ll}\p{Lu}/u.test(name)
          ? 1
          : /^\p{Lu}/u.test(name) && !startsSentence
            ? X.capital
            : 0;
      const share = at < parts.length - 1 ? 0.5 : 1;
      const key = `${parts[at - 1]}.${name}`;
      if (certainty * share > (names.get(key)?.certainty ?? 0))
        names.set(key, { name, qualifier: parts[at - 1], certainty: certainty * share });
    });
  }
  return [...names.values()].slice(0, MOST_NAMES);
}

export function parseQuery(input: string): Query {
  const { text, filters } = takeFilters(input);
  const shape = shapeOf(text);
  const terms = termsOf(text, shape);
  const phrases = shape === 'report' ? [] : [...text.matchAll(PHRASE)].flatMap((match) => match[1]?.trim() || []);
  // A run of this length is data, and matching paths in it would take quadratic time.
  const places = [...text.replace(/\S{300,}/g, ' ').matchAll(PLACE)].map(([, path = '', line]) => ({
    path: path.replaceAll('\\', '/'),
    line: line ? Number(line) : undefined,
  }));
  return {
    text,
    filters,
    phrases,
    shape,
    terms,
    compounds: compoundsOf(text, terms),
    names: namesOf(text, shape),
    places,
  };
}

export const X: Record<string, number> & { title: number; k3: number; capital: number } = {
  title: 3,
  k3: 2,
  capital: 0.5,
  ...JSON.parse(process.env.X ?? '{}'),
};

/** For finding code like `code`. Its filters, quotes and paths are only text, and the names that it calls are not sought. */
export function likenessQuery(code: string): Query {
  const text = code.slice(0, LONGEST_QUERY);
  return {
    text,
    filters: [],
    phrases: [],
    shape: 'question',
    terms: termsOf(text, 'question'),
    compounds: [],
    names: [],
    places: [],
  };
}
