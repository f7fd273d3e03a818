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
/**
 * Smoothing: the weight of the mean of all repositories in a term's probability, so that one missing word rules no
 * repository out.
 */
const SMOOTHING = 0.1;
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

/** For each repository, the log-likelihood that a query about it has these terms. */
export function likelihoodsOf(terms: [string, number][], all: { shares: Shares; edition: Edition }[]): number[] {
  const means = terms.map((_, at) => all.reduce((sum, { shares }) => sum + (shares[at] ?? 0), 0) / all.length);
  return all.map(({ shares, edition }) =>
    terms.reduce(
      (sum, [, weight], at) => {
        const [share = 0, mean = 0] = [shares[at], means[at]];
        return mean > 0 ? sum + weight * Math.log(SMOOTHING + ((1 - SMOOTHING) * share) / mean) : sum;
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
