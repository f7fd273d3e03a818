import type { Catalog } from '../../store/catalog';
import type { ChunkEntry, StoredChunk } from '../../store/records';
import { termOf, withoutTypography, wordsOf } from '../../text/words';

const FETCHED_AT_ONCE = 250;
/** A phrase of very common words, or of none, would otherwise read the whole index. */
const MAX_READ = 20_000;
const MAX_WORDS = 12;

/** Text as it would be typed: in lower case, with single spaces, and without a typesetter's quotes and dashes. */
export const plainText = (text: string) => withoutTypography(text).toLowerCase().replace(/\s+/g, ' ');

export const holdsPhrase = (text: string, phrase: string) => plainText(text).includes(plainText(phrase));

/** The best `limit` of the entries that hold every phrase. They are compared as `plainText`. */
export async function withPhrases(
  entries: ChunkEntry[],
  phrases: string[],
  catalog: Catalog,
  limit: number,
  scoreOf: (entry: ChunkEntry) => number,
): Promise<StoredChunk[]> {
  // The index has no positions, but it tells which chunks have all the words.
  const words = wordsOf(phrases.join(' ')).slice(0, MAX_WORDS);
  const lists = await Promise.all(words.map((word) => catalog.postings('body', termOf(word))));
  const sets = lists.filter(({ chunks }) => chunks.length > 0).map(({ chunks }) => new Set(chunks));
  const possible = entries
    .filter((entry) => sets.every((set) => set.has(entry)))
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .slice(0, MAX_READ);
  const found: StoredChunk[] = [];
  for (let at = 0; at < possible.length && found.length < limit; at += FETCHED_AT_ONCE) {
    const chunks = await catalog.fetch(possible.slice(at, at + FETCHED_AT_ONCE));
    const holds = (chunk: StoredChunk, phrase: string) =>
      holdsPhrase(chunk.text, phrase) || holdsPhrase(chunk.searchText ?? '', phrase);
    found.push(...chunks.filter((chunk) => phrases.every((phrase) => holds(chunk, phrase))));
  }
  return found.slice(0, limit);
}
