import type { Filter } from './filters';
import { namesOf, placesOf, type Name, type Place } from './query-names';
import { compoundsOf, contentTokens, weightedTerms } from './query-terms';

/** One name; a few words; a long question; or several pasted lines, such as a stack trace or a bug report. */
export type Shape = 'symbol' | 'words' | 'question' | 'report';

export interface Query {
  /** What the user wrote, without its filters. */
  written: string;
  /** The same, after its English translation if it has one. */
  text: string;
  /** That translation. */
  english?: string;
  /** The text that is embedded. For a report, it is the opening words, which say what it is about. */
  gist: string;
  shape: Shape;
  filters: Filter[];
  /** The quoted phrases, which a result must contain. Quotes in a report are not phrases. */
  phrases: string[];
  /** Each term with its weight. */
  terms: Map<string, number>;
  /** For the term of a word that is not English, the terms of all the word's forms. */
  forms: Map<string, string[]>;
  /** Neighbouring words as one term: "error handler" also looks for `errorHandler`. */
  compounds: string[];
  names: Name[];
  places: Place[];
}

const LONGEST_QUERY = 8000;
const LONGEST_GIST = 600;
const MAX_PLAIN_WORDS = 10;

const FILTER = /(?<=^|\s)(-?)(path|lang|kind):(?:"([^"\n]+)"|([^\s"]+))/g;
const PHRASE = /(?<=^|\s)["“]([^"“”\n]+)["”](?=$|[\s?.,!])/g;
/** The headings and hidden hints of a bug report come from the issue template, not from its author. */
const ISSUE_TEMPLATE_TEXT = /^#{2,} .*|^\*\*.*\*\*:? *$|<!--[^]*?-->/gm;
const SPACE_OR_UNSPACED_SCRIPT = /[\s\u0e00-\u0eff\u3040-\u9fff]/;

/** Brackets and quotes with what they enclose, as in `def place(self, path:str)`. */
const ENCLOSED = /\([^()]*\)|\{[^{}]*\}|\[[^[\]]*\]|`[^`]*`|"[^"]*"|“[^”]*”/g;

/** The line without its filters, which are added to `filters`. Those in `asText`, or inside code, stay. */
function withoutFilters(line: string, filters: Filter[], asText: string[]): string {
  if (line.search(FILTER) < 0) return line;
  // Blanking the inner pairs first lets the outer ones match.
  const blank = (text: string) => text.replace(ENCLOSED, ({ length }) => '_'.repeat(length));
  const outside = blank(blank(blank(line)));
  const others = line.replace(FILTER, ({ length }) => ' '.repeat(length));
  return line.replace(
    FILTER,
    (written, minus: string, name: string, quoted: string | undefined, bare: string | undefined, at: number) => {
      const value = quoted ?? bare ?? '';
      if (outside[at] === '_' || asText.includes(`${name}:${value}`)) return written;
      const wordBefore = others.slice(0, at).trimEnd().split(/\s/).at(-1);
      const [wordAfter] = others.slice(at).trimStart().split(/\s/);
      filters.push({ name, value, negated: minus === '-', wordBefore, wordAfter });
      return '';
    },
  );
}

/** In pasted text, only the first and last lines are the user's own. */
function takeFilters(input: string, asText: string[]): { text: string; filters: Filter[] } {
  const filters: Filter[] = [];
  const lines = input.trim().split(/\r\n?|\n/);
  for (const at of new Set([0, lines.length - 1])) lines[at] = withoutFilters(lines[at] ?? '', filters, asText);
  const text = lines.join('\n').trim();
  // The start of a long paste holds the title, and its end the error.
  const half = LONGEST_QUERY / 2;
  return { filters, text: text.length > LONGEST_QUERY ? `${text.slice(0, half)}\n${text.slice(-half)}` : text };
}

function shapeOf(text: string): Shape {
  if (!SPACE_OR_UNSPACED_SCRIPT.test(text)) return 'symbol';
  if (text.split('\n').length > 2) return 'report';
  return contentTokens(text).length > MAX_PLAIN_WORDS ? 'question' : 'words';
}

function queryOf(text: string, filters: Filter[]): Query {
  const shape = shapeOf(text);
  const isReport = shape === 'report';
  const terms = isReport
    ? weightedTerms(text.replace(ISSUE_TEMPLATE_TEXT, ''), text.split('\n')[0])
    : weightedTerms(text);
  return {
    written: text,
    text,
    forms: new Map(),
    gist: (isReport ? text.replace(/```[^]*?```/g, ' ').trim() || text : text).slice(0, LONGEST_GIST),
    shape,
    filters,
    phrases: isReport ? [] : [...text.matchAll(PHRASE)].flatMap((match) => match[1]?.trim() || []),
    terms,
    compounds: compoundsOf(text).filter((term) => !terms.has(term)),
    names: namesOf(text, shape === 'symbol'),
    places: placesOf(text),
  };
}

/** `asText` lists the `name:value` strings that look like filters but are to be searched as text. */
export function parseQuery(input: string, asText: string[] = []): Query {
  const { text, filters } = takeFilters(input, asText);
  return queryOf(text, filters);
}

/** The same request in other words. Its filters and phrases stay as they were written. */
export function rewordedQuery({ written, filters, phrases, forms }: Query, text: string): Query {
  return { ...queryOf(text, filters), written, phrases, forms };
}

/** For finding code like `code`. Its filters, quotes and paths are only text, and the names in it are not sought. */
export function similarCodeQuery(code: string): Query {
  const text = code.slice(0, LONGEST_QUERY);
  const terms = weightedTerms(text);
  const gist = [...new Set(contentTokens(text))].join(' ').slice(0, LONGEST_GIST);
  return { ...queryOf('', []), written: text, text, gist, shape: 'report', terms };
}
