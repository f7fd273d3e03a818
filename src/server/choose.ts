// Chooses the few repositories that are worth a search, from their counts of terms alone.
import { languageNamed } from '../chunking/languages';
import { glossesOf } from '../retrieval/query/glosses';
import type { Lexicon } from '../retrieval/query/lexicon';
import type { Query } from '../retrieval/query/query';
import { weightedTerms } from '../retrieval/query/query-terms';
import type { Edition } from '../store/team/register';
import type { TermCounts } from '../store/team/term-counts';
import { definitionTerm } from '../text/words';

/** How much of a repository is about each term: the share of its chunks that have it. */
export type Shares = number[];

/** A term in a definition's name counts as this many more chunks. */
const NAME_WEIGHT = 2;
/** The part that all repositories together have in the chance of a term, so that one missing word rules none out. */
const COMMON_PART = 0.1;
const COMPOUND_WEIGHT = 0.5;
/** A large repository holds the answer more often than its share of each word suggests. */
const SIZE_WEIGHT = 0.5;

/** The query's terms with their weights: its words, their translations, pairs of them, and its names as definitions. */
export function soughtTerms(query: Query, lexicon: Lexicon): [string, number][] {
  const entries = glossesOf(query.gist, lexicon).flatMap(({ entries }) => entries);
  const english = weightedTerms(entries.map(({ meanings }) => meanings[0]?.english ?? '').join(' '));
  return [
    ...new Map([...english, ...query.terms]),
    ...query.compounds.map((term): [string, number] => [term, COMPOUND_WEIGHT]),
    ...query.names.map(({ name, certainty }): [string, number] => [definitionTerm(name), certainty]),
  ];
}

export function sharesOf(terms: [string, number][], counts: TermCounts, { chunks }: Edition): Shares {
  return terms.map(([term]) => {
    const { body, names } = counts.of(term);
    return (body + NAME_WEIGHT * names) / (chunks || 1);
  });
}

/** For each repository, the logarithm of the chance that somebody who means it writes these terms. */
export function likelihoodsOf(terms: [string, number][], all: { shares: Shares; edition: Edition }[]): number[] {
  const means = terms.map((_, at) => all.reduce((sum, { shares }) => sum + (shares[at] ?? 0), 0) / all.length);
  return all.map(({ shares, edition }) =>
    terms.reduce(
      (sum, [, weight], at) => {
        const [share = 0, mean = 0] = [shares[at], means[at]];
        return mean > 0 ? sum + weight * Math.log(COMMON_PART + ((1 - COMMON_PART) * share) / mean) : sum;
      },
      SIZE_WEIGHT * Math.log(edition.chunks + 1),
    ),
  );
}

/** False if a `lang:` filter leaves none of its files. */
export function hasLanguageOf({ filters }: Query, { languages }: Edition): boolean {
  const wanted = filters.flatMap(({ name, value, negated }) =>
    name === 'lang' && !negated ? [languageNamed(value)] : [],
  );
  // A value that is no language's name is an extension, which any repository may have.
  return wanted.length === 0 || wanted.some((ids) => ids.length === 0 || ids.some((id) => languages.includes(id)));
}
