// Which types and functions hold a project together, and where its code is entered.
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
  /** Where outside code comes in: `main`, and public functions with much behind them that little here calls. */
  entryPoints: CodeSymbol[];
  /** Of any of those, from 0 to 1 within its list. */
  weights: Map<CodeSymbol, number>;
}

interface Tie {
  from: CodeSymbol;
  to: CodeSymbol;
  kind: 'call' | 'type' | 'base';
}

const REACH_DEPTH = 5;

/** Judged by the given files alone, which should be the project's main ones. */
export async function centralityOf(graph: CodeGraph, indexed: IndexedFile[]): Promise<Centrality> {
  const { resolver, sources } = graph;
  const files = await graph.load(indexed);
  const symbols = files.flatMap((file) => file.symbols).filter((symbol) => symbol.scope.kind !== 'function');
  const jobs = files.flatMap((file) => tieJobs(resolver, file));
  const ties = (await sources.settle(jobs, (job) => job())).flat();
  const all = [...new Set([...symbols, ...ties.flatMap(({ from, to }) => [from, to])])];
  const homes = await sources.settle(all, (symbol) => homeOf(resolver, symbol));
  const homeBySymbol = new Map(all.map((symbol, at) => [symbol, homes[at] ?? symbol]));
  const home = (symbol: CodeSymbol) => homeBySymbol.get(symbol) ?? symbol;

  const functions = symbols.filter((symbol) => isFunction(symbol) && !symbol.declarationOnly);
  const calls = ties.filter(({ kind }) => kind === 'call');
  const [callees, callers] = [neighbours(calls, 'from', 'to'), neighbours(calls, 'to', 'from')];
  const reach = new Map(functions.map((symbol) => [symbol, reachable(symbol, callees)]));
  const reached = new Map(functions.map((symbol) => [symbol, reachable(symbol, callers)]));

  const between = ties.map((tie) => ({ ...tie, from: home(tie.from), to: home(tie.to) }));
  const [uses, users] = [neighbours(between, 'from', 'to'), neighbours(between, 'to', 'from')];
  const heirs = neighbours(
    between.filter(({ kind }) => kind === 'base'),
    'to',
    'from',
  );
  const sizes = new Map<CodeSymbol, number>();
  for (const symbol of functions)
    sizes.set(home(symbol), (sizes.get(home(symbol)) ?? 0) + symbol.endLine - symbol.line + 1);

  const count = (groups: Map<CodeSymbol, Set<CodeSymbol>>, symbol: CodeSymbol) => groups.get(symbol)?.size ?? 0;
  const shallow = ({ file }: CodeSymbol) => 1 / file.path.split('/').length ** 0.2;
  const isPublic = ({ name, isFileLocal }: CodeSymbol) => !/^[_#]/.test(name) && !isFileLocal;
  const weights = new Map<CodeSymbol, number>();
  const ranked = (candidates: CodeSymbol[], weigh: (symbol: CodeSymbol) => number) => {
    const weighed = candidates
      .map((symbol) => ({ symbol, weight: weigh(symbol) * shallow(symbol) }))
      .filter(({ weight }) => weight > 0);
    weighed.sort((a, b) => b.weight - a.weight);
    for (const { symbol, weight } of weighed)
      weights.set(symbol, Math.max(weights.get(symbol) ?? 0, weight / (weighed[0]?.weight ?? 1)));
    return weighed.map(({ symbol }) => symbol);
  };
  // A central type is both used and large or well connected. A helper or an error class is only used.
  const types = ranked(
    [...new Set(symbols.map(home))].filter(
      (symbol) => (isType(symbol) && !symbol.declarationOnly) || symbol.file.ownerNames.has(symbol.name),
    ),
    (type) =>
      Math.log(2 + count(users, type) + count(heirs, type)) *
      (Math.log(2 + count(uses, type)) +
        Math.log(1 + (sizes.get(type) ?? 0) / 20) +
        (type.kind === 'interface' ? 1 : 0)) *
      (isPublic(type) ? 1 : 0.6),
  );
  const behind = (symbol: CodeSymbol) => Math.log(1 + (reach.get(symbol) ?? 0));
  const homeWeight = (symbol: CodeSymbol) => (home(symbol) === symbol ? 0.6 : (weights.get(home(symbol)) ?? 0));
  const entryPoints = ranked(
    functions.filter((symbol) => isPublic(symbol) && (symbol.name === 'main' || count(callers, symbol) <= 1)),
    (symbol) =>
      (behind(symbol) * (symbol.name.toLowerCase() === 'main' ? 2 : 0.3 + homeWeight(symbol))) /
      (1 + (reached.get(symbol) ?? 0)) ** 0.3,
  );
  const passages = ranked(
    functions,
    (symbol) =>
      behind(symbol) *
      Math.log(2 + (reached.get(symbol) ?? 0)) *
      Math.log(2 + count(callees, symbol)) *
      (0.5 + homeWeight(symbol)),
  );
  return { types, functions: passages, entryPoints, weights };
}

/** The type that a method belongs to, and otherwise the outermost function around a definition. */
function homeOf(resolver: Resolver, symbol: CodeSymbol): CodeSymbol {
  let outermost = symbol;
  for (let scope = symbol.scope; scope.parent; scope = scope.parent)
    if (scope.kind === 'function') outermost = scope.symbol ?? outermost;
  if (isType(outermost)) return outermost;
  const owner = outermost.kind === 'extension' ? typeOf(resolver, outermost) : ownerOf(resolver, outermost);
  return owner ?? outermost;
}

/** Each job is small, so that one file that is not loaded yet holds up little. */
function tieJobs(resolver: Resolver, file: SourceFile): (() => Tie[])[] {
  const tiesFrom = (at: number, kind: Tie['kind'], find: () => CodeSymbol[]) => () => {
    const from = file.symbolAround(at);
    return from ? find().map((to) => ({ from, to, kind })) : [];
  };
  const typesIn = (value: Value): CodeSymbol[] =>
    value.kind === 'type' ? [value.symbol] : value.kind === 'outside' ? value.arguments.flatMap(typesIn) : [];
  return [
    ...file.uses
      .filter(({ isCall, receiver }) => isCall && receiver.split(STEP).length < 6)
      .map((use) => tiesFrom(use.at, 'call', () => meaningOf(resolver, use).targets.slice(0, 1))),
    ...file.bindings.flatMap(({ type, at }) =>
      type ? tiesFrom(at, 'type', () => typesIn(instanceOf(resolver, type, { file, at }))) : [],
    ),
    ...file.symbols
      .filter(isType)
      .map((type) => () => baseTypesOf(resolver, type).map((to): Tie => ({ from: type, to, kind: 'base' }))),
  ];
}

function neighbours(ties: Tie[], side: 'from' | 'to', other: 'from' | 'to'): Map<CodeSymbol, Set<CodeSymbol>> {
  const groups = new Map<CodeSymbol, Set<CodeSymbol>>();
  for (const tie of ties)
    if (tie.from !== tie.to) groups.set(tie[side], (groups.get(tie[side]) ?? new Set<CodeSymbol>()).add(tie[other]));
  return groups;
}

const MOST_COUNTED = 200;

function reachable(start: CodeSymbol, next: Map<CodeSymbol, Set<CodeSymbol>>): number {
  const seen = new Set([start]);
  let level = [start];
  for (let depth = 0; depth < REACH_DEPTH && seen.size < MOST_COUNTED; depth++) {
    level = level.flatMap((symbol) =>
      [...(next.get(symbol) ?? [])].filter((each) => !seen.has(each) && seen.add(each)),
    );
  }
  return Math.min(seen.size, MOST_COUNTED) - 1;
}
