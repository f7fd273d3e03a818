import { isStopWord, splitIdentifier, termOf, termsOf, termsOfToken, tokensOf } from '../../text/words';

/** Each term is a query to the store. */
const MAX_TERMS = 64;
const MAX_COMPOUNDS = 24;
/** A word in a report's title counts as this many more in its body. */
const TITLE_WEIGHT = 3;
/** Repeating a word raises its weight towards one more than this. */
const REPEAT_CEILING = 2;
/** A report's body is full of everyday words that are rare in code, such as "thanks". They keep this share of their weight. */
const PROSE_SHARE = 0.6;
/** What a report writes as code: blocks, spans, indented lines, and words with inner capitals, dots or underscores. */
const CODE = /```[^]*?```|`[^`\n]+`|^[ \t].*|\b\w+(?:[._]\w|[a-z][A-Z]|\()[\w.]*/gm;

/** Without function words, unless there is nothing else. */
export function contentTokens(text: string): string[] {
  const tokens = tokensOf(text);
  const content = tokens.filter((token) => !isStopWord(token.toLowerCase()));
  return content.length > 0 ? content : tokens;
}

export function weightedTerms(text: string, title = ''): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [part, weight] of [[text, 1] as const, [title, TITLE_WEIGHT] as const]) {
    for (const term of contentTokens(part).flatMap(termsOfToken)) {
      counts.set(term, (counts.get(term) ?? 0) + weight);
    }
  }
  const inCode = new Set(title ? [title, ...(text.match(CODE) ?? [])].flatMap(termsOf) : counts.keys());
  const weighted = [...counts].map(([term, count]) => {
    const weight = (count * (1 + REPEAT_CEILING)) / (count + REPEAT_CEILING);
    return [term, inCode.has(term) ? weight : weight * PROSE_SHARE] as const;
  });
  // Before the store is asked, length is the best guess at which terms are rare.
  const estimatedWorth = ([term, weight]: readonly [string, number]) =>
    weight * Math.min(term.length, 12) * (/^\d/.test(term) ? 0.3 : 1);
  return new Map(weighted.sort((a, b) => estimatedWorth(b) - estimatedWorth(a)).slice(0, MAX_TERMS));
}

export function compoundsOf(text: string): string[] {
  const words = contentTokens(text).map((token) => splitIdentifier(token).join(''));
  const joined = words.slice(1).map((word, at) => termOf(words[at] + word));
  return [...new Set(joined)].filter((term) => /^[a-z\d]+$/.test(term)).slice(0, MAX_COMPOUNDS);
}
