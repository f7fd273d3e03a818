import { createHash } from 'node:crypto';
import { isStopWord, splitIdentifier, tokensOf, wordsOf } from '../text/words';

/** Raise it when `digestOf` changes: vectors of the old digests are then made again. */
export const DIGEST_VERSION = 1;

/** All that an embedder may learn of a chunk. */
export interface Embeddable {
  path: string;
  prose: boolean;
  scope: string[];
  names: string[];
  summary: string;
  text: string;
}

const CODE_WORDS = 44;
const NAME_WORDS = 20;
const SUMMARY_WORDS = 24;
const PROSE_WORDS = 64;

/** Keywords and built-in types of many languages: they say nothing of what a chunk is about. */
const SYNTAX_WORDS = new Set(
  `abstract args async auto await bool boolean break case catch char class cls const continue def defp elif else elsif
  end endif enum except export extends false final finally float fn fun func function ifdef ifndef impl implements import
  include inline instanceof int isinstance kwargs len let local mut namespace new nil none null nullptr override package
  param pass private protected pub public raise readonly return returns self sizeof static std str string struct super
  switch template throw throws true try typedef typename typeof undefined unsigned use using val var void`.split(/\s+/),
);

const pathEnd = (path: string) => path.split('/').slice(-2).join('/');

/** A chunk in a few plain words, the most informative first. The model's cost grows with every token. */
export function digestOf({ path, prose, scope, names, summary, text }: Embeddable): string {
  const pathWords = [...new Set(wordsOf(pathEnd(path).replace(/\.\w+$/, '')))];
  if (prose) {
    const sentences = text.replace(/\]\([^)]*\)|<[^>]*>|https?:\S+|^#.*/gm, ' ');
    const words = [...pathWords, ...tokensOf(scope.join(' ')), ...tokensOf(sentences)];
    return words.slice(0, PROSE_WORDS).join(' ');
  }
  const named = wordsOf([...new Set([...scope, ...names])].join(' ')).slice(0, NAME_WORDS);
  const words = [...pathWords, ...named, ...wordsOf(summary).slice(0, SUMMARY_WORDS)];
  const seen = new Set(words);
  for (const token of tokensOf(text)) {
    for (const word of splitIdentifier(token)) {
      if (words.length >= CODE_WORDS) return words.join(' ');
      if (word.length < 3 || seen.has(word) || SYNTAX_WORDS.has(word) || isStopWord(word) || /^\d/.test(word)) continue;
      seen.add(word);
      words.push(word);
    }
  }
  return words.join(' ');
}

export function fullTextOf({ path, scope, text }: Embeddable): string {
  return `${[pathEnd(path), ...scope].join(' > ')}\n${text}`;
}

/** 53 bits of a hash of all that is embedded, so that equal chunks share a vector across branches and checkouts. */
export function keyOf({ path, prose, scope, names, summary, text }: Embeddable): number {
  const content = [pathEnd(path), prose, scope.join('\n'), names.join('\n'), summary, text].join('\0');
  return Number(createHash('sha256').update(content).digest().readBigUInt64BE() >> 11n);
}
