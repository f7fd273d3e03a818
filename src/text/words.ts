import { stemmer } from 'stemmer';
import { ABBREVIATIONS } from './abbreviations';

/** Scripts that are written without spaces, and Hangul, whose words carry their particles. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const ANY_TOKEN = new RegExp(String.raw`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\p{L}\p{M}\p{N}_])+`, 'gu');
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
const ASCII_TOKEN = /\w+/g;
const NOT_ASCII = /[\u0080-\uffff]/;
const PART = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{N}+/gu;

/** Longer tokens are hashes and encoded data: their start is enough to find them. */
const LONGEST_TOKEN = 80;
const LONGEST_TERM = 40;
const CACHED_TOKENS = 100_000;

const FULL_FORMS = new Map(
  ABBREVIATIONS.flatMap(([full = '', ...others]) => others.map((other) => [stemmer(other), stemmer(full)])),
);

/** Remembers what `compute` gives for a text. Code repeats its words so often that nearly every call is a hit. */
function memoized<Result>(compute: (text: string) => Result): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result === undefined) {
      if (known.size > CACHED_TOKENS) known.clear();
      // A matched token is a view of its whole text, which the cache would keep alive; a joined copy is not.
      const copy = [...text].join('');
      known.set(copy, (result = compute(copy)));
    }
    return result;
  };
}

/** Undoes what a word processor does to typed text: ligatures, curly quotes, dashes and invisible break points. */
export function withoutTypography(text: string): string {
  return text
    .replace(/[‘’‚‛ʼ′´]/g, "'")
    .replace(/[“”„‟″«»]/g, '"')
    .normalize('NFKC')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[\u00ad\u2060]/g, '');
}

/** The identifiers and words of a text, as written. */
export function tokensOf(text: string): string[] {
  return (NOT_ASCII.test(text) ? withoutTypography(text).match(ANY_TOKEN) : text.match(ASCII_TOKEN)) ?? [];
}

/** `parseHTTPDate` and `parse_http_date` both give parse, http, date. */
export const splitIdentifier = memoized((identifier): readonly string[] =>
  (identifier.slice(0, LONGEST_TOKEN).match(PART) ?? []).map((part) => part.toLowerCase()),
);

/** The parts of all tokens of a text. It uses loops because `flatMap` takes several times as long. */
function partsOfTokens(text: string, partsOf: (token: string) => readonly string[]): string[] {
  const all: string[] = [];
  for (const token of tokensOf(text)) for (const part of partsOf(token)) all.push(part);
  return all;
}

/** The words of a text and of its identifiers, in lower case. */
export const wordsOf = (text: string) => partsOfTokens(text, splitIdentifier);

/** The form in which a lower-case word is indexed and looked up. */
export const termOf = memoized((word) => {
  const plain = NOT_ASCII.test(word)
    ? word
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, '')
        .normalize('NFC')
    : word;
  const stem = stemmer(plain.slice(0, LONGEST_TERM));
  return FULL_FORMS.get(stem) ?? stem;
});

function characterPairs(run: string): string[] {
  const characters = [...run];
  return characters.flatMap((character, at) => (at === 0 ? [character] : [character, characters[at - 1] + character]));
}

/** A token's parts, then the parts joined: `getUser` and `get_user` share all three terms. */
export function termsOfToken(token: string): string[] {
  if (IS_UNSPACED.test(token)) return characterPairs(token);
  const parts = splitIdentifier(token);
  return (parts.length > 1 ? [...parts, parts.join('')] : parts).map(termOf).filter(Boolean);
}

const cachedTermsOf = memoized(termsOfToken);

export const termsOf = (text: string) => partsOfTokens(text, cachedTermsOf);

/** The term that marks where a name is defined. It ignores case and separators, and no word can produce it. */
export function definitionTerm(name: string): string {
  return `=${(lettersOf(name) || name.replace(/\s/g, '')).slice(0, LONGEST_TERM)}`;
}

/** A name without its case and its separators. */
export const lettersOf = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]/gu, '');

const STOP_WORDS = new Set(
  `a about after all also an and any are as at be because been before being between both but by can could did do does
  doing during each for from had has have having here how i if in into is it its itself just may me might more most
  must my no nor not of on once only onto or other our over rather s same shall should so some such t than that the
  their them then there these they this those through to too under until upon us very via was we were what when where
  whether which while who whom whose why will with within without would you your`.split(/\s+/),
);

/** English function words, in lower case. */
export function isStopWord(word: string): boolean {
  return STOP_WORDS.has(word);
}
