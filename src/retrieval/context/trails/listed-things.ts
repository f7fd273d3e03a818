// Finds what a question wants listed, and the definitions whose names match that.
import type { CodeSymbol } from '../../../graph/source-file';
import { isFunction, isType } from '../../../graph/source-file';
import { bestFirst } from '../../../store/records';
import { isStopWord, termOf, termsOf } from '../../../text/words';
import type { ContextFindings } from '../findings';
import { bestHitShareOf, termWeightOf } from '../spread';

/** These nouns say only what sort of code is wanted. The word before one says more, as in "exception classes". */
const GENERAL_NOUNS = new Set(
  termsOf('class type kind function method place spot implementation thing file way sort case'),
);
const MAX_FILES = 60;
const MAX_HIT_FILES = 15;
const SHORTEST_STEM = 5;

/** The terms for the things that are to be listed: `extractor` in "all the extractors", `hook` in "each hook". */
export function listedTerms(text: string): string[] {
  const words = text.toLowerCase().match(/[\p{L}][\p{L}'’-]*/gu) ?? [];
  const isPlural = (word: string) => /[^s'’u]s$/.test(word) && !isStopWord(word);
  if (/^(?:\w+ )?(?:all|every)(?: of)?(?: the)? (?:place|spot)/i.test(text)) return [];
  const quantifier = words.findIndex((word) => word === 'each' || word === 'every');
  const plural = words.findIndex(isPlural);
  const afterQuantifier = words.findIndex((word, at) => at > quantifier && !word.includes('-'));
  const at = quantifier >= 0 && (plural < 0 || plural > quantifier) ? afterQuantifier : plural;
  const [noun, before] = [
    words[at] ?? words.findLast((_, each) => words[each - 1] === 'the') ?? '',
    words[at - 1] ?? '',
  ];
  const isSpecific = (word: string) =>
    word && !isStopWord(word) && !/^(?:every|list)$|-/.test(word) && !GENERAL_NOUNS.has(termOf(word));
  return [noun, before].filter(isSpecific).map(termOf);
}

/** `extract` and `extractor` have different stems, and mean one thing. */
const isLike = (one: string, other: string) =>
  one === other ||
  (Math.min(one.length, other.length) >= SHORTEST_STEM && (one.startsWith(other) || other.startsWith(one)));

export const mentions = (text: string, terms: string[]) =>
  termsOf(text).some((own) => terms.some((term) => isLike(own, term)));

/** Definitions whose name, base or place suggests that they are among the listed things, the likeliest first. */
export async function likelyMembers(
  terms: string[],
  { graph, units, neighbourhood, admits }: ContextFindings,
): Promise<CodeSymbol[]> {
  const { catalog } = graph.sources;
  const hits = new Map<string, number>();
  for (const unit of units.all) hits.set(unit.path, Math.max(hits.get(unit.path) ?? 0, bestHitShareOf(unit)));
  const naming = await Promise.all(terms.map((term) => catalog.postings('names', term)));
  const files = [
    ...[...hits]
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_HIT_FILES)
      .flatMap(([path]) => catalog.byPath.get(path) ?? []),
    ...catalog.files.filter(({ path }) => mentions(path, terms.slice(0, 1))),
    ...naming.flatMap(bestFirst).map(({ file }) => file),
  ];
  const sources = await graph.load([...new Set(files)].filter(({ role }) => role === 'source').slice(0, MAX_FILES));
  const scored = sources.filter(admits).flatMap(({ symbols, path }) => {
    const place = (mentions(path, terms) ? 0.4 : 0) + (hits.get(path) ?? 0) * 0.4;
    return symbols
      .filter(({ scope, kind, bases }) => scope.kind !== 'function' && (kind !== 'extension' || bases))
      .map((symbol) => {
        const { name, bases = [], scope, qualifiers } = symbol;
        const named = Number(mentions(name, terms)) + Number(mentions(bases.join(' '), terms)) / 2;
        const words = 2 * termWeightOf(termsOf([name, ...bases].join(' ')), neighbourhood);
        const isMember = scope.kind === 'type' || !!qualifiers;
        const sort = isType(symbol) || symbol.kind === 'extension' ? 1.3 : isFunction(symbol) ? 1 : 0.7;
        const isPrivate = /^_/.test(name) || symbol.isFileLocal;
        return { symbol, score: (named + words + place * (isMember ? 0.3 : 1)) * sort * (isPrivate ? 0.6 : 1) };
      });
  });
  return scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ symbol }) => symbol);
}
