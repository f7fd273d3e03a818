import type { Catalog } from '../../store/catalog';
import { isStopWord, tokensOf } from '../../text/words';
import type { Query } from '../query/query';
import type { TermEvidence, WordEvidence } from './evidence';
import fitted from './fitted.json';
import { add, rarity, scoresFor } from './signals/scores';

/** How well a query's words fit the workspace. Unlike signals, these are not scaled to the best result. */
export interface Fit {
  /** The share of the query's terms, by worth, that the best chunk holds. */
  covered: number;
  /** The same share, counted in the names that a chunk defines or lies in. */
  named: number;
  /** The logarithm of the number of terms: no chunk holds much of a long question. */
  length: number;
  /** The logarithm of the number of chunks: among many, one fits anything a little. */
  size: number;
  /** The share of function words in its English, which is high when people describe what they cannot name. */
  grammar: number;
  /** The workspace defines a name that the query writes like code. */
  namesSymbol: boolean;
  /**
   * The cosine of the nearest chunk's vector. Set only with the bundled model, and when nearly all chunks have a
   * vector.
   */
  nearest?: number;
}

/** Added to each workspace's chunk count, so that a tiny workspace is not far outside the sizes that were fitted. */
const SMALLEST_PROJECT = 30;

type Measure = Exclude<keyof Fit, 'namesSymbol'>;

/** A logistic model's coefficients. */
export type Coefficients = Partial<Record<Measure, number>> & { constant: number };

/** Each query term's weight times its rarity. A term that is nowhere counts as the rarest. */
export function termWeightsOf({ terms }: WordEvidence, { chunks }: Catalog): Map<string, number> {
  return new Map(
    terms.map(({ term, weight, body }) => [term, weight * rarity(body.chunks.length || 1, chunks.length)]),
  );
}

export function fitOf({ text, english = text }: Query, words: WordEvidence, catalog: Catalog): Fit {
  const termWeights = termWeightsOf(words, catalog);
  const total = [...termWeights.values()].reduce((sum, worth) => sum + worth, 0);
  const shareOf = ({ term }: TermEvidence) => (termWeights.get(term) ?? 0) / total;
  function bestShare(column: 'body' | 'names'): number {
    const shares = scoresFor(catalog.chunks);
    let best = 0;
    for (const term of words.terms) {
      const [share, { ids }] = [shareOf(term), term[column]];
      for (let row = 0; row < ids.length; row++) best = Math.max(best, add(shares, ids[row] ?? 0, share));
    }
    return best;
  }
  const tokens = tokensOf(english);
  return {
    covered: bestShare('body'),
    named: bestShare('names'),
    length: Math.log(words.terms.length || 1),
    size: Math.log(catalog.chunks.length + SMALLEST_PROJECT),
    grammar: tokens.filter((token) => isStopWord(token.toLowerCase())).length / (tokens.length || 1),
    namesSymbol: words.definers.some(({ certainty }) => certainty === 1),
  };
}

export function chanceOf(fit: Fit, { constant, ...slopes }: Coefficients): number {
  const sum = Object.entries(slopes).reduce(
    (total, [name, slope]) => total + slope * (fit[name as Measure] ?? 0),
    constant,
  );
  return 1 / (1 + Math.exp(-sum));
}

/** From 0 for a query in the code's own words to 1 for one that describes what it cannot name. */
export function doubtOf({ shape }: Query, fit: Fit, coefficients: Coefficients = fitted.doubt): number {
  return shape === 'symbol' || shape === 'report' || fit.namesSymbol ? 0 : chanceOf(fit, coefficients);
}

/** Whether nothing in the workspace seems to be about the query. */
export function isWeak(fit: Fit, { withVectors, keywordsOnly } = fitted.weak): boolean {
  return fit.covered < 0.99 && chanceOf(fit, fit.nearest === undefined ? keywordsOnly : withVectors) > 0.5;
}

/** How well the workspace fits the query, from 0 to 1. It uses words alone, so that any two indexes can be compared. */
export function strengthOf(fit: Fit | undefined): number {
  return fit ? Math.round((100 * (3 * fit.covered + fit.named)) / 4) / 100 : 0;
}
