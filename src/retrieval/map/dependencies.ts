// The arrows between parts, and which few of them are drawn.
import { labelOf } from '../../graph/describe';
import { addTo } from '../../graph/source-file';
import { byKindPriority, type Link } from './links';
import type { MapDependency, Proof } from './replies';

const MAX_PROOFS = 4;
const ARROWS_PER_PART = 1.4;
const FIRST_PART_WEIGHT = 1.5;

/**
 * The dependencies between parts, strongest first. `endsOf` gives the ids of the parts that a link joins. Arrows from
 * the part `first` are preferred as main arrows, so that it stands at the top. An arrow to or from the part `rest` is
 * never a main one.
 */
export function dependenciesOf(
  links: Link[],
  endsOf: (link: Link) => (string | undefined)[],
  { first, rest }: { first?: string; rest?: string } = {},
): MapDependency[] {
  const byEnds = new Map<string, Link[]>();
  for (const link of links) {
    const [from, to] = endsOf(link);
    if (from && to && from !== to) addTo(byEnds, JSON.stringify([from, to]), link);
  }
  const dependencies = [...byEnds]
    .map(([ends, between]) => {
      const [from, to] = JSON.parse(ends) as [string, string];
      return {
        from,
        to,
        count: new Set(between.map(({ to, symbol }) => symbol ?? to)).size,
        isMain: false,
        proofs: proofsOf(between),
      };
    })
    .sort((a, b) => b.count - a.count);
  const strength = ({ from, to, count }: MapDependency) =>
    count * (from === first ? FIRST_PART_WEIGHT : to === first ? 1 / FIRST_PART_WEIGHT : 1);
  const candidates = dependencies.filter(({ from, to }) => from !== rest && to !== rest);
  for (const main of mainDependencies(candidates.sort((a, b) => strength(b) - strength(a)))) main.isMain = true;
  return dependencies;
}

/** A line for each of the names that are used most. */
function proofsOf(links: Link[]): Proof[] {
  const byName = new Map<string, Link[]>();
  for (const link of links.toSorted(byKindPriority))
    addTo(byName, link.symbol ? labelOf(link.symbol) : link.to.replace(/^.*\//, ''), link);
  const weight = ([first, ...others]: Link[]) =>
    first?.kind === 'import' ? 0 : others.length + (first?.kind === 'base' ? 3 : 1);
  return [...byName]
    .sort(([, a], [, b]) => weight(b) - weight(a))
    .slice(0, MAX_PROOFS)
    .flatMap(([name, [link]]) => (link ? { path: link.from.path, line: link.line, name } : []));
}

/**
 * First the strongest arrows that join all the parts, then the strongest others that say something new: no way leads
 * along the chosen arrows from one end to the other. So the drawing has no cycle, and reads from top to bottom.
 */
function mainDependencies(strongestFirst: MapDependency[]): MapDependency[] {
  const chosen: MapDependency[] = [];
  const hasPath = (start: string, goal: string, eitherWay = false) => {
    const reached = new Set([start]);
    for (const part of reached) {
      for (const { from, to } of chosen) {
        if (from === part) reached.add(to);
        if (eitherWay && to === part) reached.add(from);
      }
    }
    return reached.has(goal);
  };
  for (const each of strongestFirst) if (!hasPath(each.from, each.to, true)) chosen.push(each);
  const most = new Set(chosen.flatMap(({ from, to }) => [from, to])).size * ARROWS_PER_PART;
  for (const each of strongestFirst) {
    if (chosen.length < most && !hasPath(each.from, each.to) && !hasPath(each.to, each.from)) chosen.push(each);
  }
  return chosen;
}
