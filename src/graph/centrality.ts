// Ranks the most central types and functions of a project, and finds its entry points.
import { STEP } from '../chunking/facts/facts';
import type { IndexedFile } from '../store/records';
import { instanceOf } from './evaluate';
import type { CodeGraph } from './graph';
import { baseTypesOf, typeOf } from './hierarchy';
import { ownerOf } from './members';
import type { Resolver } from './resolver';
import { isFunction, isType, type CodeSymbol, type SourceFile } from './source-file';
import { meaningOf } from './targets';
import type { Value } from './values';

export interface Centrality {
  /** Each list has the most central first. */
  types: CodeSymbol[];
  /** Functions and methods through which much of the project's work passes. */
  functions: CodeSymbol[];
  /** `main`, and the public functions that lead to much other code but have few callers in the project. */
  entryPoints: CodeSymbol[];
  /** The weight of each symbol in these lists, from 0 to 1 relative to the first of its list. */
  weights: Map<CodeSymbol, number>;
}

interface Dependency {
  from: CodeSymbol;
  to: CodeSymbol;
  kind: 'call' | 'type' | 'base';
}

const REACH_DEPTH = 5;

/** Computes centrality from the given files alone, which should be the project's main ones. */
export async function centralityOf(graph: CodeGraph, indexed: IndexedFile[]): Promise<Centrality> {
  const { resolver, sources } = graph;
  const files = await graph.load(indexed);
  const symbols = files.flatMap((file) => file.symbols).filter((symbol) => symbol.scope.kind !== 'function');
  const jobs = files.flatMap((file) => dependencyJobs(resolver, file));
  const dependencies = (await sources.runWithLoading(jobs, (job) => job())).flat();
  const all = [...new Set([...symbols, ...dependencies.flatMap(({ from, to }) => [from, to])])];
  const units = await sources.runWithLoading(all, (symbol) => findUnit(resolver, symbol));
  const unitBySymbol = new Map(all.map((symbol, at) => [symbol, units[at] ?? symbol]));
  const unitOf = (symbol: CodeSymbol) => unitBySymbol.get(symbol) ?? symbol;

  const functions = symbols.filter((symbol) => isFunction(symbol) && !symbol.declarationOnly);
  const calls = dependencies.filter(({ kind }) => kind === 'call');
  const [callees, callers] = [neighbours(calls, 'from', 'to'), neighbours(calls, 'to', 'from')];
  const calleeReach = new Map(functions.map((symbol) => [symbol, countReachable(symbol, callees)]));
  const callerReach = new Map(functions.map((symbol) => [symbol, countReachable(symbol, callers)]));

  const unitDependencies = dependencies.map((dependency) => ({
    ...dependency,
    from: unitOf(dependency.from),
    to: unitOf(dependency.to),
  }));
  const [uses, users] = [neighbours(unitDependencies, 'from', 'to'), neighbours(unitDependencies, 'to', 'from')];
  const subtypes = neighbours(
    unitDependencies.filter(({ kind }) => kind === 'base'),
    'to',
    'from',
  );
  const sizes = new Map<CodeSymbol, number>();
  for (const symbol of functions)
    sizes.set(unitOf(symbol), (sizes.get(unitOf(symbol)) ?? 0) + symbol.endLine - symbol.line + 1);

  const count = (groups: Map<CodeSymbol, Set<CodeSymbol>>, symbol: CodeSymbol) => groups.get(symbol)?.size ?? 0;
  const pathDepthFactor = ({ file }: CodeSymbol) => 1 / file.path.split('/').length ** 0.2;
  const isPublic = ({ name, isFileLocal }: CodeSymbol) => !/^[_#]/.test(name) && !isFileLocal;
  const weights = new Map<CodeSymbol, number>();
  const ranked = (candidates: CodeSymbol[], weigh: (symbol: CodeSymbol) => number) => {
    const weighed = candidates
      .map((symbol) => ({ symbol, weight: weigh(symbol) * pathDepthFactor(symbol) }))
      .filter(({ weight }) => weight > 0);
    weighed.sort((a, b) => b.weight - a.weight);
    for (const { symbol, weight } of weighed)
      weights.set(symbol, Math.max(weights.get(symbol) ?? 0, weight / (weighed[0]?.weight ?? 1)));
    return weighed.map(({ symbol }) => symbol);
  };
  // A central type is widely used, and is also large or uses many others. A helper or an error class is only used.
  const types = ranked(
    [...new Set(symbols.map(unitOf))].filter(
      (symbol) => (isType(symbol) && !symbol.declarationOnly) || symbol.file.ownerNames.has(symbol.name),
    ),
    (type) =>
      Math.log(2 + count(users, type) + count(subtypes, type)) *
      (Math.log(2 + count(uses, type)) +
        Math.log(1 + (sizes.get(type) ?? 0) / 20) +
        (type.kind === 'interface' ? 1 : 0)) *
      (isPublic(type) ? 1 : 0.6),
  );
  const logCalleeReach = (symbol: CodeSymbol) => Math.log(1 + (calleeReach.get(symbol) ?? 0));
  const unitWeight = (symbol: CodeSymbol) => (unitOf(symbol) === symbol ? 0.6 : (weights.get(unitOf(symbol)) ?? 0));
  const entryPoints = ranked(
    functions.filter((symbol) => isPublic(symbol) && (symbol.name === 'main' || count(callers, symbol) <= 1)),
    (symbol) =>
      (logCalleeReach(symbol) * (symbol.name.toLowerCase() === 'main' ? 2 : 0.3 + unitWeight(symbol))) /
      (1 + (callerReach.get(symbol) ?? 0)) ** 0.3,
  );
  const centralFunctions = ranked(
    functions,
    (symbol) =>
      logCalleeReach(symbol) *
      Math.log(2 + (callerReach.get(symbol) ?? 0)) *
      Math.log(2 + count(callees, symbol)) *
      (0.5 + unitWeight(symbol)),
  );
  return { types, functions: centralFunctions, entryPoints, weights };
}

/** The unit that a symbol counts toward: the type of a method, and otherwise the outermost function around it. */
function findUnit(resolver: Resolver, symbol: CodeSymbol): CodeSymbol {
  let outermost = symbol;
  for (let scope = symbol.scope; scope.parent; scope = scope.parent)
    if (scope.kind === 'function') outermost = scope.symbol ?? outermost;
  if (isType(outermost)) return outermost;
  const owner = outermost.kind === 'extension' ? typeOf(resolver, outermost) : ownerOf(resolver, outermost);
  return owner ?? outermost;
}

/**
 * The jobs that find a file's dependencies. Each is small, so that little is redone when one needs an unloaded file.
 */
function dependencyJobs(resolver: Resolver, file: SourceFile): (() => Dependency[])[] {
  const jobAt = (at: number, kind: Dependency['kind'], find: () => CodeSymbol[]) => () => {
    const from = file.symbolAround(at);
    return from ? find().map((to) => ({ from, to, kind })) : [];
  };
  const typesIn = (value: Value): CodeSymbol[] =>
    value.kind === 'type' ? [value.symbol] : value.kind === 'outside' ? value.arguments.flatMap(typesIn) : [];
  return [
    ...file.uses
      .filter(({ isCall, receiver }) => isCall && receiver.split(STEP).length < 6)
      .map((use) => jobAt(use.at, 'call', () => meaningOf(resolver, use).targets.slice(0, 1))),
    ...file.bindings.flatMap(({ type, at }) =>
      type ? jobAt(at, 'type', () => typesIn(instanceOf(resolver, type, { file, at }))) : [],
    ),
    ...file.symbols
      .filter(isType)
      .map((type) => () => baseTypesOf(resolver, type).map((to): Dependency => ({ from: type, to, kind: 'base' }))),
  ];
}

function neighbours(
  dependencies: Dependency[],
  side: 'from' | 'to',
  other: 'from' | 'to',
): Map<CodeSymbol, Set<CodeSymbol>> {
  const groups = new Map<CodeSymbol, Set<CodeSymbol>>();
  for (const dependency of dependencies)
    if (dependency.from !== dependency.to)
      groups.set(dependency[side], (groups.get(dependency[side]) ?? new Set<CodeSymbol>()).add(dependency[other]));
  return groups;
}

const MAX_REACHABLE_COUNTED = 200;

function countReachable(start: CodeSymbol, next: Map<CodeSymbol, Set<CodeSymbol>>): number {
  const seen = new Set([start]);
  let level = [start];
  for (let depth = 0; depth < REACH_DEPTH && seen.size < MAX_REACHABLE_COUNTED; depth++) {
    level = level.flatMap((symbol) =>
      [...(next.get(symbol) ?? [])].filter((each) => !seen.has(each) && seen.add(each)),
    );
  }
  return Math.min(seen.size, MAX_REACHABLE_COUNTED) - 1;
}
