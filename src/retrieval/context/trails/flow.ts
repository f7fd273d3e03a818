// Lays the chosen calls out as one flow, from its entry to its end.
import { addTo } from '../../../graph/source-file';
import { TOP_LEVEL } from '../../../graph/describe';
import type { Trail, TrailEntry } from '../../replies';
import type { Link, Neighbourhood } from '../neighbourhood';
import type { Selection } from '../selection';

const MAX_UNITS = 9;
/** A share of the likeliest unit's chance. A step must have that chance itself, or lead to a unit that has it. */
const MIN_SHARE_OF_BEST = 0.05;
const DECAY_PER_STEP = 0.9;
const MAX_DEPTH = 9;
/** From this certainty on, the question is about a function that it names. */
const SURELY_NAMED = 0.9;
/** Asked about `get`, the search also likes `get_cookie`. That says nothing of what a call of `get` does. */
const SHARED_NAME_FACTOR = 0.3;

/** The trail, and the ids of its units in its order. Nothing if the likely units do not call each other. */
export function flowTrail(found: Neighbourhood, rated: Float64Array, selection: Selection) {
  const { units, links, named } = found;
  const subjects = [...named].flatMap(([id, certainty]) =>
    certainty >= SURELY_NAMED && units[id]?.kind === 'function' ? id : [],
  );
  const subjectTerms = new Set(subjects.flatMap((id) => units[id]?.nameTerms ?? []));
  const sharesName = (id: number) =>
    !subjects.includes(id) && units[id]?.nameTerms.some((term) => subjectTerms.has(term));
  const chances = rated.map((chance, id) => (sharesName(id) ? chance * SHARED_NAME_FACTOR : chance));
  const chanceOf = (id: number) => chances[id] ?? 0;
  const outgoing = new Map<number, Link[]>();
  for (const link of links) {
    const [from, to] = [units[link.from], units[link.to]];
    const isShown = link.line !== undefined && !link.isWildGuess && from && selection.has(from.path, link.line);
    if (isShown && to?.kind === 'function' && (from.role === 'source' || from.role === to.role))
      addTo(outgoing, link.from, link);
  }
  const minChance = Math.max(0, ...chances) * MIN_SHARE_OF_BEST;
  // A test or an example calls much of the code, but starts the flow only if the question is about such a file.
  const askedRole = units[chances.indexOf(Math.max(...chances))]?.role;
  const likely = units.filter(
    ({ id, role }) => outgoing.has(id) && chanceOf(id) >= minChance / 4 && (role === 'source' || role === askedRole),
  );
  // A single call does not count as a flow, unless the question names the function that makes it.
  const isFlow = ({ root, links }: Tree) => links.length >= ((named.get(root) ?? 0) > 0.5 ? 1 : 2);
  const hasSubject = ({ root, links }: Tree) =>
    subjects.length === 0 || subjects.some((id) => id === root || links.some(({ to }) => to === id));
  const trees = likely
    .map(({ id }) => growTree(id, outgoing, chanceOf, minChance))
    .filter(isFlow)
    .filter(hasSubject);
  // If the question names a function, a flow that starts there is preferred. So is one whose start is likely itself.
  const scoreOf = ({ root, score }: Tree) =>
    score * chanceOf(root) ** 0.25 * (1 + 2 * (named.get(root) ?? 0)) * (units[root]?.role === 'source' ? 1 : 0.5);
  const best = trees.sort((a, b) => scoreOf(b) - scoreOf(a))[0];
  const root = best && units[best.root];
  if (!root) return undefined;
  if (subjects.includes(root.id)) addNearCalls(best, outgoing, chanceOf);

  const order = [root.id];
  const entriesFrom = (id: number, depth: number): TrailEntry[] =>
    best.links
      .filter(({ from }) => from === id)
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0))
      .flatMap(({ to, line = 0, strength }) => {
        const { path = '', label = TOP_LEVEL } = units[id] ?? {};
        order.push(to);
        const entry = {
          path,
          line,
          symbol: label,
          callee: units[to]?.label,
          depth,
          ...(strength < 1 && { isPossible: true as const }),
        };
        return [entry, ...entriesFrom(to, depth + 1)];
      });
  const start = {
    path: root.path,
    line: root.nameLine ?? root.lines[0]?.number ?? 1,
    symbol: root.label ?? TOP_LEVEL,
    depth: 0,
  };
  const trail: Trail = { kind: 'flow', subject: root.label, entries: [start, ...entriesFrom(root.id, 1)], omitted: 0 };
  return { trail, order };
}

interface Tree {
  root: number;
  links: Link[];
  score: number;
}

/** A question that names a function asks what it does. So its certain calls, two deep, take the room that is left. */
function addNearCalls({ root, links }: Tree, outgoing: Map<number, Link[]>, chanceOf: (id: number) => number): void {
  const callsOf = (id: number) =>
    (outgoing.get(id) ?? []).filter(({ kind, strength }) => kind === 'call' && strength === 1);
  const addBest = (calls: Link[]) => {
    for (const call of calls.toSorted((a, b) => chanceOf(b.to) - chanceOf(a.to))) {
      const isNew = call.to !== root && !links.some(({ to }) => to === call.to);
      if (isNew && links.length + 1 < MAX_UNITS) links.push(call);
    }
  };
  addBest(callsOf(root));
  const ownCalls = links.filter(({ from }) => from === root).sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  addBest(ownCalls.flatMap(({ to }) => callsOf(to)));
}

/** Joins to the root, one after another, the likely units that it leads to, each by its best path. */
function growTree(
  root: number,
  outgoing: Map<number, Link[]>,
  chanceOf: (id: number) => number,
  minChance: number,
): Tree {
  const paths = new Map<number, { links: Link[]; confidence: number }>([[root, { links: [], confidence: 1 }]]);
  let level = [root];
  for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++) {
    level = level.flatMap((id) => {
      const { links = [], confidence = 0 } = paths.get(id) ?? {};
      return (outgoing.get(id) ?? []).flatMap((link) => {
        const onward = confidence * DECAY_PER_STEP * link.strength * Math.min(1, chanceOf(id) / minChance) ** 0.25;
        if (onward <= (paths.get(link.to)?.confidence ?? 0)) return [];
        paths.set(link.to, { links: [...links, link], confidence: onward });
        return link.to;
      });
    });
  }
  const joined = new Map<number, Link | undefined>([[root, undefined]]);
  let score = chanceOf(root);
  const goals = [...paths]
    .filter(([id]) => chanceOf(id) >= minChance)
    .sort(([a, one], [b, other]) => chanceOf(b) * other.confidence - chanceOf(a) * one.confidence);
  for (const [, { links, confidence }] of goals) {
    const added = links.slice(links.findLastIndex(({ to }) => joined.has(to)) + 1);
    if (joined.size + added.length > MAX_UNITS) continue;
    for (const link of added) joined.set(link.to, link);
    score += added.reduce((sum, { to }) => sum + chanceOf(to) * confidence, 0);
  }
  return { root, links: [...joined.values()].filter((link) => link !== undefined), score };
}
