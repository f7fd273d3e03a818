// Walks the graph outward from the search's hits. Each round expands the units that have received the most weight.
import { KEYS } from '../../chunking/facts/name-keys';
import type { CodeGraph, Edge } from '../../graph/graph';
import { baseTypesOf } from '../../graph/hierarchy';
import { isFunction, isType, type CodeSymbol, type SourceFile, type Use } from '../../graph/source-file';
import { isWildGuess } from '../../graph/wild-guess';
import { splitIdentifier } from '../../text/words';
import { spread } from './spread';
import type { Unit, Units } from './units';

export interface Link {
  /** The ids of units. */
  from: number;
  to: number;
  /** `member` leads from a type or a function to a definition in it, and `base` from a type to its base. */
  kind: 'call' | 'value' | 'member' | 'base';
  /** The line of a call or a value. */
  line?: number;
  /** 1 for what is certain. Several possible targets share less than that. */
  strength: number;
  isWildGuess?: boolean;
}

/** Everything that is needed to choose lines, as plain data. */
export interface Neighbourhood {
  units: Unit[];
  links: Link[];
  /** The weight of each term of the query. The weights add up to 1. */
  termWeights: Map<string, number>;
  /** By unit id, how surely the question names it. */
  named: Map<number, number>;
  /** By unit id, how much the docs that fit the question speak of it. */
  mentioned: Map<number, number>;
  /** By unit id, how many files use its name. */
  userCounts: Map<number, number>;
}

const ROUNDS = 8;
const UNITS_EXPANDED_PER_ROUND = 20;
/** If more files than this use a name, its callers are too many to be informative, and slow to find. */
const MAX_USING_FILES = 25;
const MAX_CALLERS = 30;
const MAX_DERIVED = 30;
const POSSIBLE_STRENGTH = 0.7;

export async function explore(
  graph: CodeGraph,
  units: Units,
  start: Pick<Neighbourhood, 'termWeights' | 'named' | 'mentioned'>,
  admits: (file: SourceFile) => boolean,
): Promise<Neighbourhood> {
  const found: Neighbourhood = { ...start, units: units.all, links: [], userCounts: new Map() };
  const known = new Set<string>();
  const expanded = new Set<Unit>();

  function link(from: Unit, to: Unit, kind: Link['kind'], details: Partial<Link> = {}): void {
    const key = `${from.id} ${to.id} ${details.line}`;
    if (from !== to && !known.has(key)) found.links.push({ from: from.id, to: to.id, kind, strength: 1, ...details });
    known.add(key);
  }

  function linkEdges(edges: Edge[]): void {
    const admitted = edges.filter(
      ({ use, to }) => admits(use.file) && admits(to.file) && (to.file.role !== 'test' || use.file.role === 'test'),
    );
    const guesses = new Map<Edge['use'], number>();
    for (const { use, isCertain } of admitted) guesses.set(use, (guesses.get(use) ?? 0) + Number(!isCertain));
    for (const edge of admitted) {
      const { use, to, kind, isCertain } = edge;
      if (!isFunction(to) && !isType(to) && to.scope.kind !== 'file') continue;
      const strength = isCertain ? 1 : POSSIBLE_STRENGTH / Math.sqrt(guesses.get(use) ?? 1);
      link(units.at(use.file, use.line), units.of(to), kind, {
        strength,
        line: use.line,
        isWildGuess: isWildGuess(edge),
      });
    }
  }

  const userCountOf = ({ name, file }: CodeSymbol) => graph.sources.withKey(KEYS.uses(name), file.rules).length;

  async function expand(unit: Unit): Promise<Edge[]> {
    const [file, symbol] = [units.fileOf(unit), units.symbolOf(unit)];
    const uses = unit.lines.flatMap(({ number }) => file?.usesOnLine(number) ?? []);
    const known = await graph.edgesOf(uses);
    const callees = [
      ...known,
      ...(await hookEdges(
        graph,
        uses.filter((use) => !known.some((edge) => edge.use === use)),
      )),
    ];
    if (!symbol) return callees;
    const outer = symbol.scope.symbol ?? symbol.file.symbolAround(symbol.start - 1);
    if (outer && outer.end >= symbol.end) link(units.of(outer), unit, 'member');
    if (unit.kind === 'function') {
      const inner = symbol.file.symbols.filter(
        (each) => isFunction(each) && each.start > symbol.start && each.end <= symbol.end,
      );
      for (const each of inner) link(unit, units.of(each), 'member');
    } else if (isType(symbol)) {
      const bases = await graph.sources.runOneWithLoading(() => baseTypesOf(graph.resolver, symbol));
      const derived = (await graph.derivedFrom(symbol)).slice(0, MAX_DERIVED);
      for (const base of bases) if (admits(base.file)) link(unit, units.of(base), 'base');
      for (const each of derived) if (admits(each.file)) link(units.of(each), unit, 'base');
    }
    if (userCountOf(symbol) > MAX_USING_FILES) return callees;
    const callers = (await graph.usesOf([symbol])).filter(
      ({ use }) => use.file.role === 'source' || use.file.role === file?.role,
    );
    const certain = callers.filter(({ isCertain }) => isCertain);
    return [...callees, ...(callers.length <= MAX_CALLERS ? callers : certain.length <= MAX_CALLERS ? certain : [])];
  }

  for (let round = 0; round < ROUNDS; round++) {
    const { seed, down, up } = spread(found);
    const weightOf = ({ id }: Unit) => (seed[id] ?? 0) + (down[id] ?? 0) + (up[id] ?? 0);
    const next = units.all
      .filter((unit) => !expanded.has(unit) && weightOf(unit) > 0)
      .sort((a, b) => weightOf(b) - weightOf(a))
      .slice(0, UNITS_EXPANDED_PER_ROUND);
    for (const unit of next) expanded.add(unit);
    await units.readUnits(next);
    for (const edges of await Promise.all(next.map(expand))) linkEdges(edges);
    for (const unit of units.all.slice(found.userCounts.size)) {
      const symbol = units.symbolOf(unit);
      found.userCounts.set(unit.id, symbol ? userCountOf(symbol) : 0);
    }
  }
  return found;
}

const MAX_HOOK_FILES = 8;

/**
 * Guesses the targets of calls to plug-ins and delegates. These are called as members of an unknown receiver, so they
 * are matched by name, if the name has several words and a function in the project has it.
 */
async function hookEdges(graph: CodeGraph, unresolved: Use[]): Promise<Edge[]> {
  const calls = unresolved.filter(({ name, file, isCall, receiver }) => {
    const files =
      isCall && receiver && splitIdentifier(name).length > 1
        ? graph.sources.withKey(KEYS.defines(name), file.rules).length
        : 0;
    return files > 0 && files <= MAX_HOOK_FILES;
  });
  const namesakes = await Promise.all(calls.map(({ name }) => graph.named(name)));
  return calls.flatMap((use, at) =>
    (namesakes[at] ?? [])
      .filter(isFunction)
      .map((to): Edge => ({ use, to, kind: 'call', rule: 'name', isCertain: false })),
  );
}
