// Pasted code and error messages hold text that only looks like our filters and phrases.
import type { Catalog } from '../../store/catalog';
import type { StoredChunk } from '../../store/records';
import { isStopWord, termsOf, tokensOf } from '../../text/words';
import { fileTestOf, type Filter } from './filters';
import { plainText, withPhrases } from './phrases';
import { parseQuery, type Query } from './query';
import { contentTokens } from './query-terms';

/** Where a program puts a value into a message: `%q`, `{name}`, `$name`, `#{name}`, `\(name)`, or `" + name`. */
const PLACEHOLDER = String.raw`(?:%[\w(#+.@[-]|[$#]?\{\S|\$\w|\\\(|["'\x60] ?(?:\+|<<|\.\.?|<>|&) )`;
const QUOTES = String.raw`[ :="'\x60\\]{0,5}`;
const LONGEST_PLACEHOLDER = 60;
const MIN_SENTENCE_WORDS = 4;

async function isOnlyText(filter: Filter, catalog: Catalog): Promise<boolean> {
  const { test } = fileTestOf([{ ...filter, negated: false }]);
  if (filter.negated || (test && catalog.files.some(test))) return false;
  const { name, value, wordBefore, wordAfter } = filter;
  if (wordBefore && wordAfter) return true;
  const texts = ['', ' ', '"', ' "', " '"].map((gap) => `${name}:${gap}${value}`);
  if (wordBefore) texts.push(`${wordBefore} ${name}:`);
  const found = await Promise.all(texts.map((text) => withPhrases(catalog.chunks, [text], catalog, 1, () => 0)));
  return found.flat().length > 0;
}

/**
 * Parses a query. A filter that no file passes is treated as text if it stands inside a sentence, or if the workspace
 * contains that text.
 */
export async function parseQueryFor(input: string, catalog: Catalog): Promise<{ query: Query; notices: string[] }> {
  const query = parseQuery(input);
  const verdicts = await Promise.all(query.filters.map((filter) => isOnlyText(filter, catalog)));
  const texts = query.filters.filter((_, at) => verdicts[at]).map(({ name, value }) => `${name}:${value}`);
  return {
    query: texts.length > 0 ? parseQuery(input, texts) : query,
    notices: texts.map((text) => `No indexed file passes "${text}" as a filter, so it was searched as text.`),
  };
}

/** Matches the message that the query quotes, with a placeholder where the query has its phrase. */
function templateOf(text: string, phrase: string): RegExp | undefined {
  const [head = '', tail = ''] = plainText(text).split(new RegExp(`" ?${escaped(plainText(phrase))} ?"`));
  const [before, after] = [tokensOf(head).at(-1), tokensOf(tail)[0]];
  const sides = [
    before && `${before}${QUOTES}${PLACEHOLDER}`,
    after && `${PLACEHOLDER}\\S{0,${LONGEST_PLACEHOLDER}}(?: \\S+ \\S+)? ${after}`,
  ];
  return before || after ? new RegExp(sides.filter(Boolean).join('|')) : undefined;
}

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * Picks from `others`, which lack the query's phrases, the chunks that match the words outside the quotes. Such a chunk
 * has a message with a placeholder in the phrase's place, or more of the surrounding sentence than any chunk in
 * `withPhrase` has.
 */
export function relevantWithoutPhrases(
  { written: text, phrases }: Query,
  withPhrase: StoredChunk[],
  others: StoredChunk[],
): StoredChunk[] {
  const rest = phrases.reduce((left, phrase) => left.replace(phrase, ' '), text);
  const words = tokensOf(rest);
  const terms = new Set(termsOf(contentTokens(rest).join(' ')));
  const termCountIn = (chunk: StoredChunk) => new Set(termsOf(chunk.text).filter((term) => terms.has(term))).size;
  const isSentence = words.length >= MIN_SENTENCE_WORDS || words.some((word) => isStopWord(word.toLowerCase()));
  const toBeat = isSentence ? Math.max(1, ...withPhrase.map(termCountIn)) : Infinity;
  const templates = phrases.flatMap((phrase) => templateOf(text, phrase) ?? []);
  return others.filter((chunk) => {
    const count = termCountIn(chunk);
    const isMessage = count * 2 >= terms.size && templates.some((template) => template.test(plainText(chunk.text)));
    return count > toBeat || isMessage;
  });
}
