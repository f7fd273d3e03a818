import { LRUCache } from 'lru-cache';

interface Tokenizer {
  encode(text: string, options?: { add_special_tokens: boolean }): number[];
}

const CACHED_WORDS = 50_000;

/**
 * The token ids of a text, for BERT's tokenizer, which never looks across a space. A workspace repeats its words so
 * often that remembering them saves nearly all tokenizing, a tenth of what embedding a digest costs.
 */
export function wordByWord(tokenizer: Tokenizer, maxTokens: number): (text: string) => number[] {
  const [start = 0, end = 0] = tokenizer.encode('');
  const words = new LRUCache<string, number[]>({
    max: CACHED_WORDS,
    memoMethod: (word) => tokenizer.encode(word, { add_special_tokens: false }),
  });
  return (text) => {
    const ids = [start];
    for (const word of text.split(' ')) {
      if (ids.length >= maxTokens) break;
      for (const id of words.get(word) ?? words.memo(word)) ids.push(id);
    }
    return [...ids.slice(0, maxTokens - 1), end];
  };
}
