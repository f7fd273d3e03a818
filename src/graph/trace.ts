// Walks along calls, breadth first and within limits, so that cycles, many callers and long chains cost little.
import { inReadingOrder, withTestCodeLast } from './describe';
import { groupsOf } from './find-symbol';
import type { CodeGraph, Edge } from './graph';
import { isFunction, isType, type CodeSymbol } from './source-file';
import { isWildGuess } from './wild-guess';

export interface Walk {
  /** A step's parent is the nearest earlier step whose depth is one less. */
  steps: { edge: Edge; depth: number }[];
  isCut: boolean;
}

export interface WalkOptions {
  direction: 'callers' | 'callees';
  depth: number;
  /** Leaves out the edges that may not be shown. */
  allowed: (edges: Edge[]) => Promise<Edge[]>;
}

const MAX_STEPS = 300;
const MAX_SEARCHED_SYMBOLS = 5000;
const MAX_PATHS = 3;

const farEnd = (edge: Edge, direction: WalkOptions['direction']) => (direction === 'callers' ? edge.from : edge.to);

/** An edge that was guessed from a name alone is shown, but the walk does not go on from it. */
const isFollowed = ({ rule }: Edge) => rule !== 'name';

export const isRunnable = ({ to, kind }: Edge) => isFunction(to) || (kind === 'call' && (isType(to) || !!to.binding));

async function edgesAt(graph: CodeGraph, symbols: CodeSymbol[], { direction, allowed }: WalkOptions): Promise<Edge[]> {
  if (direction === 'callees') {
    const edges = await Promise.all(symbols.map((symbol) => graph.usesIn(symbol)));
    return allowed(withTestCodeLast(edges.flat().filter(isRunnable)));
  }
  const [symbol] = symbols;
  const all = symbol ? groupsOf(await graph.named(symbol.name)).find((group) => group.includes(symbol)) : undefined;
  return inReadingOrder(await allowed(await graph.usesOf(symbols.length > 1 ? symbols : (all ?? symbols))));
}

/** The tree of calls from or to the symbols. Each symbol is expanded once, where it is first met. */
export async function walkFrom(graph: CodeGraph, start: CodeSymbol[], options: WalkOptions): Promise<Walk> {
  const expanded = new Set(start);
  const below = new Map<Edge | undefined, Edge[]>();
  let level: { edge?: Edge; symbols: CodeSymbol[] }[] = [{ symbols: start }];
  let [stepsLeft, isCut] = [MAX_STEPS, false];
  for (let depth = 1; level.length > 0 && !isCut; depth++) {
    const next: typeof level = [];
    for (const { edge: parent, symbols } of level) {
      const found = await edgesAt(graph, symbols, options);
      const edges = options.direction === 'callees' ? found.filter((edge) => !isWildGuess(edge)) : found;
      isCut ||= edges.length > stepsLeft;
      below.set(parent, edges.slice(0, stepsLeft));
      for (const edge of edges.slice(0, stepsLeft)) {
        const symbol = farEnd(edge, options.direction);
        if (!symbol || expanded.has(symbol) || !isFollowed(edge) || !isFunction(symbol) || depth >= options.depth)
          continue;
        expanded.add(symbol);
        next.push({ edge, symbols: [symbol] });
      }
      stepsLeft = Math.max(0, stepsLeft - edges.length);
      if (isCut) break;
    }
    level = next;
  }
  const stepsBelow = (parent: Edge | undefined, depth: number): Walk['steps'] =>
    (below.get(parent) ?? []).flatMap((edge) => [{ edge, depth }, ...stepsBelow(edge, depth + 1)]);
  return { steps: stepsBelow(undefined, 1), isCut };
}

/** The shortest paths of calls from one symbol to another. Guesses from a name alone are used only if nothing else leads there. */
export async function pathsBetween(graph: CodeGraph, from: CodeSymbol[], to: CodeSymbol[], options: WalkOptions) {
  const sure = await searchPaths(graph, from, new Set(to), options, isFollowed);
  return sure.steps.length > 0 ? sure : searchPaths(graph, from, new Set(to), options, () => true);
}

async function searchPaths(
  graph: CodeGraph,
  from: CodeSymbol[],
  goal: Set<CodeSymbol>,
  options: WalkOptions,
  follows: (edge: Edge) => boolean,
): Promise<Walk> {
  const reachedBy = new Map<CodeSymbol, { edge: Edge; before: CodeSymbol } | undefined>(
    from.map((each) => [each, undefined]),
  );
  const pathTo = (symbol: CodeSymbol) => {
    const path: Edge[] = [];
    for (let link = reachedBy.get(symbol); link; link = reachedBy.get(link.before)) path.push(link.edge);
    return path.reverse();
  };
  let level = from;
  for (let depth = 1; depth <= options.depth && level.length > 0 && reachedBy.size < MAX_SEARCHED_SYMBOLS; depth++) {
    const found = await Promise.all(level.map((symbol) => edgesAt(graph, [symbol], options)));
    const links = level.flatMap((before, at) => (found[at] ?? []).filter(follows).map((edge) => ({ edge, before })));
    links.sort((a, b) => Number(b.edge.isCertain) - Number(a.edge.isCertain));
    const arrivals = links.filter(({ edge }) => goal.has(farEnd(edge, options.direction) as CodeSymbol));
    if (arrivals.length > 0) {
      const paths = arrivals.slice(0, MAX_PATHS).map(({ edge, before }) => [...pathTo(before), edge]);
      const steps = paths.flatMap((path) => path.map((edge, at) => ({ edge, depth: at + 1 })));
      return { steps, isCut: arrivals.length > MAX_PATHS };
    }
    level = [];
    for (const link of links) {
      const symbol = farEnd(link.edge, options.direction);
      if (!symbol || reachedBy.has(symbol) || !isFunction(symbol)) continue;
      reachedBy.set(symbol, link);
      level.push(symbol);
    }
  }
  return { steps: [], isCut: level.length > 0 };
}
