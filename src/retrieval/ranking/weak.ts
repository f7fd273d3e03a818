/** How well the workspace fits a query, in measures that do not depend on what else was found. */
export interface Fit {
  /** The share of the query's terms, by rarity, that the best chunk holds. */
  covered: number;
  /** How many terms it has: no chunk holds much of a long question. */
  terms: number;
  /** The nearest digest's cosine. Only from the bundled model, and only when nearly all chunks have a vector. */
  meaning?: number;
}

/** Logistic fits of a project's own questions against other projects'. `npm run bench:ranking` gives the error rates. */
const WITH_VECTORS = { covered: 7.4, terms: 1.9, meaning: 12.8, least: 12.8 };
const KEYWORDS_ONLY = { covered: 10.5, terms: 2.7, meaning: 0, least: 9.2 };

export function isWeak({ covered, terms, meaning }: Fit): boolean {
  if (covered > 0.99) return false;
  const by = meaning === undefined ? KEYWORDS_ONLY : WITH_VECTORS;
  return covered * by.covered + Math.log(terms) * by.terms + (meaning ?? 0) * by.meaning < by.least;
}
