import { addTo } from '../../graph/source-file';
import fitted from './fitted.json';
import type { Link, Neighbourhood } from './neighbourhood';
import type { RatedLine, Selection } from './selection';
import { lineSignals, unitSignals, type QuestionTraits } from './signals';

export type Weights = Record<string, number>;
type ContextWeights = Record<'unit' | 'line', Weights>;

/** Written by `npm run bench:context -- --write`. signals.ts says what each signal is. */
const CONTEXT_WEIGHTS: ContextWeights = fitted;

/** The lines of a unit with a lower chance than this are not rated. */
const MIN_UNIT_CHANCE = 0.001;

/** Favours more lines of the likely units over single lines of many, which are hard to read. */
const UNIT_CHANCE_EXPONENT = 0.4;
/**
 * The share of the budget for whole search hits when an expert asks. An expert's words find the code that they mean,
 * and they want to read it whole.
 */
const EXPERT_HITS_SHARE = 0.5;

export function chanceOf(signals: Weights, weights: Weights): number {
  let sum = 0;
  for (const name in signals) sum += (signals[name] ?? 0) * (weights[name] ?? 0);
  return 1 / (1 + Math.exp(-sum));
}

export const chancesOf = (signals: Weights[], weights: Weights) =>
  Float64Array.from(signals, (each) => chanceOf(each, weights));

/** By unit id, the chance that a right answer cites one of its lines. */
export function rateUnits(found: Neighbourhood, asking: QuestionTraits, weights = CONTEXT_WEIGHTS): Float64Array {
  const chances = chancesOf(unitSignals(found, asking), weights.unit);
  // Of copies, only the likeliest is worth sending.
  const seen = new Set<string>();
  for (const { id, lines, label } of found.units.toSorted((a, b) => (chances[b.id] ?? 0) - (chances[a.id] ?? 0))) {
    const text = [label, ...lines.map((line) => line.text)].join('\n');
    if (label && lines.length > 0 && seen.has(text)) chances[id] = 0;
    seen.add(text);
  }
  return chances;
}

export function linesWithSignals(found: Neighbourhood, chances: Float64Array, asking: QuestionTraits) {
  const links = new Map<number, Link[]>();
  for (const link of found.links) addTo(links, link.from, link);
  return found.units
    .filter(({ id }) => (chances[id] ?? 0) >= MIN_UNIT_CHANCE)
    .flatMap((unit) => {
      const signals = lineSignals(unit, found, chances, links.get(unit.id) ?? [], asking);
      return unit.lines.map((line, at) => ({ unit, line, signals: signals[at] as Weights }));
    });
}

function rateLines(
  found: Neighbourhood,
  chances: Float64Array,
  asking: QuestionTraits,
  weights: ContextWeights,
): RatedLine[] {
  return linesWithSignals(found, chances, asking).map(({ unit, line, signals }) => ({
    unit,
    line,
    rating: chanceOf(signals, weights.line) * (chances[unit.id] ?? 0) ** UNIT_CHANCE_EXPONENT,
  }));
}

/** Spends what is left of the selection's budget. */
export function takeLikelyLines(
  selection: Selection,
  found: Neighbourhood,
  chances: Float64Array,
  asking: QuestionTraits,
  weights = CONTEXT_WEIGHTS,
): void {
  const withoutCopies = found.units.filter(({ id }) => chances[id]);
  selection.takeBestHits(withoutCopies, selection.left * EXPERT_HITS_SHARE * Math.sqrt(asking.expertise));
  selection.fill(rateLines(found, chances, asking, weights));
}
