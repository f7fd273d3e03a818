// Lets the weight of the question flow from the units that match it to those that they call, and that call them.
import type { Link, Neighbourhood } from './neighbourhood';
import type { Unit } from './units';

/** Each array is indexed by unit id. */
export interface Spread {
  /** How well the unit itself fits the question. All seeds add up to 1. */
  seed: Float64Array;
  /** The weight that reaches it from the seeds: `down` from callers to callees, and `up` from callees to callers. */
  down: Float64Array;
  up: Float64Array;
}

const STEPS = 7;
const DECAY_PER_STEP = 0.85;
const KIND_WEIGHTS: Record<Link['kind'], number> = { call: 1, value: 0.8, member: 0.3, base: 0.3 };

export const termWeightOf = (terms: Iterable<string>, { termWeights }: Pick<Neighbourhood, 'termWeights'>) =>
  [...new Set(terms)].reduce((sum, term) => sum + (termWeights.get(term) ?? 0), 0);

export const bestHitShareOf = ({ lines }: Unit) => lines.reduce((best, { hit }) => Math.max(best, hit), 0);

/** By unit id, its similarity to the query, scaled from 0 at the lower quartile to 1 for the best. */
export function scaledSimilaritiesOf({ units }: Neighbourhood): number[] {
  const own = units.map(({ lines }) => lines.reduce((best, { similarity }) => Math.max(best, similarity), 0));
  const known = own.filter((similarity) => similarity > 0).sort((a, b) => a - b);
  const [lowerQuartile = 0, best = 0] = [known[known.length >> 2], known.at(-1)];
  return own.map((similarity) =>
    best > lowerQuartile ? Math.max(0, similarity - lowerQuartile) / (best - lowerQuartile) : 0,
  );
}

export const matchOf = (unit: Unit, found: Neighbourhood) =>
  termWeightOf([...unit.nameTerms, ...unit.lines.flatMap(({ terms }) => terms)], found);

export function spread(found: Neighbourhood): Spread {
  const { units, links, named, mentioned, userCounts } = found;
  const nameMatches = units.map((unit) => termWeightOf(unit.nameTerms, found));
  const matches = units.map((unit) => matchOf(unit, found));
  const seed = Float64Array.from(units, (unit, id) => {
    const fit = bestHitShareOf(unit) ** 6 * (0.1 + (matches[id] ?? 0) + 2 * (nameMatches[id] ?? 0));
    return fit * (unit.kind === 'function' ? 1 : 0.4) + 2 * (named.get(id) ?? 0) + 0.2 * (mentioned.get(id) ?? 0);
  });
  const total = seed.reduce((sum, weight) => sum + weight, 0) || 1;
  const start = seed.map((weight) => weight / total);

  const reach = reachOf(found);
  // Weight prefers to flow into units that have the question's words and run much code, and avoids those that all code
  // uses.
  const attractions = units.map(
    (unit, id) =>
      (((0.2 + (matches[id] ?? 0) * 0.5 + (nameMatches[id] ?? 0)) * (reach[id] ?? 1) ** 0.3) /
        (2 + (userCounts.get(id) ?? 0)) ** 0.5) *
      (unit.role === 'source' ? 1 : 0.3),
  );
  const steps = (side: 'from' | 'to') =>
    links.map((link) => ({
      source: side === 'to' ? link.from : link.to,
      target: link[side],
      weight: link.strength * KIND_WEIGHTS[link.kind] * (attractions[link[side]] ?? 0),
      most: link.strength * KIND_WEIGHTS[link.kind],
    }));
  return { seed: start, down: flow(start, steps('to')), up: flow(start, steps('from')) };
}

/** Roughly how many lines a call of each unit runs. */
export function reachOf({ units, links }: Neighbourhood): Float64Array {
  const own = Float64Array.from(units, ({ kind, length }) => (kind === 'function' ? Math.min(length, 150) + 1 : 3));
  let reach = own;
  for (let step = 0; step < 4; step++) {
    const calleeReach = new Float64Array(units.length);
    for (const { from, to, kind, strength } of links) {
      if (kind === 'call') calleeReach[from] = Math.max(calleeReach[from] ?? 0, (reach[to] ?? 0) * strength);
    }
    reach = own.map((lines, id) => lines + 0.8 * (calleeReach[id] ?? 0));
  }
  return reach;
}

function flow(
  start: Float64Array,
  steps: { source: number; target: number; weight: number; most: number }[],
): Float64Array {
  const totals = new Float64Array(start.length);
  for (const { source, weight } of steps) totals[source] = (totals[source] ?? 0) + weight;
  const reached = new Float64Array(start.length);
  let current = start;
  for (let step = 0; step < STEPS; step++) {
    const next = new Float64Array(start.length);
    for (const { source, target, weight, most } of steps) {
      const share = Math.min(most, weight / (totals[source] || 1));
      next[target] = (next[target] ?? 0) + (current[source] ?? 0) * share * DECAY_PER_STEP;
    }
    next.forEach((weight, id) => (reached[id] = (reached[id] ?? 0) + weight));
    current = next;
  }
  return reached;
}
