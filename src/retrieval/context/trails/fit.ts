import type { Trail } from '../../replies';
import type { Selection } from '../selection';
import type { Units } from '../units';
import type { Route, Stop } from './stops';

/** A longer list is cut, whatever the budget. */
const MAX_ENTRIES = 150;
/** In tokens: what an entry costs as `path:line symbol`. */
const ENTRY_COST = 14;

const sortKeyOf = ({ depth, inTest, isPossible }: Stop) =>
  Math.max(depth, 1) + (inTest ? 2.5 : 0) + (isPossible ? 0.5 : 0);

/**
 * Takes the route's lines for at most `most` tokens: near calls before far ones, and tests last. An entry is listed
 * only if its parent is listed too.
 */
export async function fitRoute(
  { kind, subject, stops }: Route,
  units: Units,
  selection: Selection,
  most: number,
): Promise<Trail> {
  const parents = new Map<Stop, Stop | undefined>();
  const path: Stop[] = [];
  for (const stop of stops) {
    parents.set(stop, path[stop.depth - 1]);
    path[stop.depth] = stop;
  }
  const candidates = stops
    .toSorted((a, b) => sortKeyOf(a) - sortKeyOf(b) || a.depth - b.depth)
    .slice(0, Math.min(MAX_ENTRIES, most / ENTRY_COST));
  await units.readLines(candidates);
  const floor = selection.left - most;
  const listed = new Set<Stop>();
  for (const stop of candidates) {
    const parent = parents.get(stop);
    if (parent && !listed.has(parent)) continue;
    listed.add(stop);
    selection.take(units.at(stop.file, stop.line), stop.line, { alone: true, most: selection.left - floor });
  }
  const entries = stops
    .filter((stop) => listed.has(stop))
    .map(({ path, line, symbol, callee, depth, isPossible, inTest }) => ({
      path,
      line,
      symbol,
      callee,
      depth,
      isPossible,
      inTest,
    }));
  return { kind, subject, entries, omitted: stops.length - entries.length };
}
