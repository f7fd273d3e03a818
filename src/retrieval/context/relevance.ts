import { addTo } from '../../graph/source-file';
import fitted from './fitted.json';
import type { Link, Neighbourhood } from './neighbourhood';
import { lineSignals, unitSignals, type Asking } from './signals';
import type { CodeLine, Unit } from './units';


export type Weights = Record<string, number>;

/** Written by `npm run bench:context -- --write`. signals.ts says what each signal is. */
const CONTEXT_WEIGHTS: Record<'unit' | 'line', Weights> = fitted;

export interface RatedLine {
  unit: Unit;
  line: CodeLine;
  /** That a right answer cites it. */
  chance: number;
}

/** The lines of a less likely unit are not looked at. */
const LEAST_UNIT_CHANCE = 0.001;

export function chanceOf(signals: Weights, weights: Weights): number {
  let sum = 0;
  for (const name in signals) sum += (signals[name] ?? 0) * (weights[name] ?? 0);
  return 1 / (1 + Math.exp(-sum));
}

export const chancesOf = (signals: Weights[], weights: Weights) =>
  Float64Array.from(signals, (each) => chanceOf(each, weights));

/** By unit id, the chance that a right answer cites one of its lines. */
export function rateUnits(found: Neighbourhood, asking: Asking, weights = CONTEXT_WEIGHTS): Float64Array {
  const chances = chancesOf(unitSignals(found, asking), weights.unit);
  // Of copies, only the likeliest is worth sending.
  const seen = new Set<string>();
  for (const { id, lines, kind } of found.units.toSorted((a, b) => (chances[b.id] ?? 0) - (chances[a.id] ?? 0))) {
    const text = lines.map((line) => line.text).join('\n');
    if (kind !== 'other' && text && seen.has(text)) chances[id] = 0;
    seen.add(text);
  }
  return chances;
}

export function linesWithSignals(found: Neighbourhood, chances: Float64Array, asking: Asking) {
  const links = new Map<number, Link[]>();
  for (const link of found.links) addTo(links, link.from, link);
  return found.units
    .filter(({ id }) => (chances[id] ?? 0) >= LEAST_UNIT_CHANCE)
    .flatMap((unit) => {
      const signals = lineSignals(unit, found, chances, links.get(unit.id) ?? [], asking);
      return unit.lines.map((line, at) => ({ unit, line, signals: signals[at] as Weights }));
    });
}

export function rateLines(
  found: Neighbourhood,
  chances: Float64Array,
  asking: Asking,
  weights = CONTEXT_WEIGHTS,
): RatedLine[] {
  return linesWithSignals(found, chances, asking).map(({ unit, line, signals }) => ({
    unit,
    line,
    chance: chanceOf(signals, weights.line),
  }));
}
