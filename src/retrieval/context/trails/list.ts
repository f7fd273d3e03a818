// "List all…" means a family: the types below a base, the methods of one name, or the calls of one function.
import { inReadingOrder, labelOf } from '../../../graph/describe';
import type { CodeGraph } from '../../../graph/graph';
import { baseTypesOf, implementationsOf, typeOf } from '../../../graph/hierarchy';
import { isFunction, isSymbol, isType, type CodeSymbol } from '../../../graph/source-file';
import { KEYS } from '../../../chunking/facts/name-keys';
import { termsOf } from '../../../text/words';
import type { Findings } from '../findings';
import { worthOf } from '../spread';
import { callStop, definitionStop, type Route, type Stop } from './stops';

const LEADING_UNITS = 14;
const MOST_MEMBERS = 200;
const MOST_FILES = 40;
const MOST_FAMILIES = 4;
/** A family that fits less than this is not offered as the answer. */
const LEAST_FIT = 0.05;

interface Family {
  head: CodeSymbol;
  stops: Stop[];
}

/** The families that the question may mean, the likeliest first. `chances` are those of the units. */
export async function listRoutes(findings: Findings, chances: Float64Array): Promise<Route[]> {
  const { graph, units, neighbourhood, admits } = findings;
  const leading = units.all
    .toSorted((a, b) => (chances[b.id] ?? 0) - (chances[a.id] ?? 0))
    .flatMap((unit) => units.symbolOf(unit) ?? [])
    .slice(0, LEADING_UNITS);
  const heads = await graph.sources.settle(leading, (symbol) => headsFor(graph, symbol));
  const families = (await Promise.all([...new Set(heads.flat())].map((head) => familiesOf(graph, head)))).flat();
  const fitting = families.map(({ head, stops: all }) => {
    const stops = all.filter(({ file }) => admits(file) && file.role === 'source');
    const members = [...new Set(stops.map(({ file, line }) => units.at(file, line)))];
    const found = members.reduce((sum, { id }) => sum + Math.sqrt(chances[id] ?? 0), 0);
    // The words that its members share say what the family is.
    const words = stops.map(({ symbol, path, callee }) => new Set(termsOf(callee ?? `${symbol} ${path}`)));
    const shared = [...neighbourhood.worths.keys()].filter(
      (term) => words.filter((each) => each.has(term)).length >= stops.length * 0.6,
    );
    const naming =
      worthOf([...termsOf(head.name), ...shared], neighbourhood) +
      (neighbourhood.named.get(units.of(head).id) ?? 0) / 2;
    const isOfCalls = stops.some(({ callee }) => callee);
    return {
      head,
      stops,
      fit: stops.length < 2 ? 0 : (found / members.length ** 0.5) * (0.05 + naming) * (isOfCalls ? 0.6 : 1),
    };
  });
  const keyOf = ({ stops }: Family) => stops.map(({ path, line }) => `${path}:${line}`).join();
  return fitting
    .filter(({ fit }) => fit >= LEAST_FIT)
    .sort((a, b) => b.fit - a.fit)
    .filter((family, at, all) => all.findIndex((other) => keyOf(other) === keyOf(family)) === at)
    .slice(0, MOST_FAMILIES)
    .map(({ head, stops }) => ({ kind: 'list', subject: labelOf(head), stops }));
}

/** The symbol itself, and the type that it belongs to with that type's bases. */
function headsFor({ resolver }: CodeGraph, symbol: CodeSymbol): CodeSymbol[] {
  const part = isFunction(symbol) ? symbol.scope.symbol : symbol;
  const type = part && typeOf(resolver, part);
  const bases = type && isType(type) ? baseTypesOf(resolver, type) : [];
  const roots = bases.flatMap((base) => baseTypesOf(resolver, base));
  return [
    ...(symbol.kind === 'extension' ? [] : [symbol]),
    ...(type && isType(type) ? [type] : []),
    ...bases,
    ...roots,
  ];
}

async function familiesOf(graph: CodeGraph, head: CodeSymbol): Promise<Family[]> {
  const { rules } = head.file;
  const isFew = (key: string) => graph.sources.withKey(key, rules).length <= MOST_FILES;
  const calls = isFew(KEYS.uses(head.name))
    ? inReadingOrder(await graph.usesOf([head])).filter(({ rule }) => rule !== 'name')
    : [];
  const namesakes = isFunction(head) && isFew(KEYS.defines(head.name)) ? await graph.named(head.name) : [];
  const kin = isType(head)
    ? await typesBelow(graph, head)
    : namesakes.filter((each) => isFunction(each) && !each.declarationOnly);
  return [
    { head, stops: calls.map((edge) => callStop(edge, 0)) },
    { head, stops: kin.map((symbol) => definitionStop(symbol)) },
  ];
}

/** Where types do not say what they implement, they are found by the interface's methods. */
async function typesBelow(graph: CodeGraph, base: CodeSymbol): Promise<CodeSymbol[]> {
  const found = new Set([base]);
  for (const type of found) {
    if (found.size > MOST_MEMBERS) break;
    if (isType(type)) for (const derived of await graph.derivedFrom(type)) found.add(derived);
  }
  if (found.size > 1 || !base.file.rules.hasStructuralTypes) return [...found];
  const method = [...(base.body?.names.values() ?? [])].flat().filter(isSymbol).findLast(isFunction);
  return method ? [base, ...(await graph.sources.settleOne(() => implementationsOf(graph.resolver, method)))] : [];
}
