// "List all…" means a family: the types below a base, the methods of one name, or the calls of one function.
import { inReadingOrder, labelOf } from '../../../graph/describe';
import type { CodeGraph } from '../../../graph/graph';
import { baseTypesOf, implementationsOf, typeOf } from '../../../graph/hierarchy';
import { addTo, isFunction, isSymbol, isType, type CodeSymbol } from '../../../graph/source-file';
import { wordsIn } from '../../../chunking/facts/lexicon';
import { KEYS } from '../../../chunking/facts/name-keys';
import { splitIdentifier, termOf, termsOf } from '../../../text/words';
import type { ContextFindings } from '../findings';
import { termWeightOf } from '../spread';
import { likelyMembers, listedTerms, mentions } from './listed-things';
import { callStop, definitionStop, type Route, type Stop } from './stops';

const LEADING_UNITS = 10;
const LEADING_MEMBERS = 12;
const MAX_MEMBERS = 200;
const MAX_LIKELY_MEMBERS = 70;
const MAX_FILES = 40;
const MAX_FAMILIES = 3;
/** A word describes a family only if at least this share of its members have it. */
const MIN_SHARE_WITH_WORD = 0.6;

interface Family {
  subject: string;
  head?: CodeSymbol;
  stops: Stop[];
}

export interface Lists {
  /** The family that answers the question, if the question's words match one. */
  asked?: Route;
  /** Other lists that the question may mean. */
  others: Route[];
}

/** `chances` are those of the units. */
export async function listsFor(question: string, findings: ContextFindings, chances: Float64Array): Promise<Lists> {
  const { graph, units, neighbourhood, admits } = findings;
  const terms = listedTerms(question);
  const members = await likelyMembers(terms, findings);
  const leading = units.all
    .toSorted((a, b) => (chances[b.id] ?? 0) - (chances[a.id] ?? 0))
    .flatMap((unit) => units.symbolOf(unit) ?? [])
    .slice(0, LEADING_UNITS);
  const heads = await graph.sources.runWithLoading([...leading, ...members.slice(0, LEADING_MEMBERS)], (symbol) =>
    headsFor(graph, symbol),
  );
  const families = (await Promise.all([...new Set(heads.flat())].map((head) => familiesOf(graph, head)))).flat();
  const likely = new Set(members.slice(0, MAX_LIKELY_MEMBERS).map((symbol) => units.of(symbol)));

  const rated = [
    ...families,
    ...familiesBySuffix(members, terms),
    ...(await familiesByExternalBase(graph, members)),
  ].map(({ subject, head, stops: all }) => {
    const stops = all.filter(({ file }) => admits(file) && file.role === 'source');
    const places = [...new Set(stops.map(({ file, line }) => units.at(file, line)))];
    const found = places.reduce(
      (sum, unit) => sum + Math.sqrt(chances[unit.id] ?? 0) + (likely.has(unit) ? 0.15 : 0),
      0,
    );
    const isOfCalls = stops.some(({ callee }) => callee);
    const descriptions = stops.map(({ symbol, path, callee }) => callee ?? `${symbol} ${path}`);
    const isShared = (term: string) =>
      descriptions.filter((text) => mentions(text, [term])).length >= stops.length * MIN_SHARE_WITH_WORD;
    const isNamed = !!head && (neighbourhood.named.get(units.of(head).id) ?? 0) > 0.3;
    const words = termWeightOf(
      [...termsOf(head?.name ?? ''), ...[...neighbourhood.termWeights.keys()].filter(isShared)],
      neighbourhood,
    );
    // "All the places that…" names no things, and means calls.
    const fitsWords = terms.length > 0 ? !isOfCalls && terms.some(isShared) : isOfCalls && words > 0.2;
    const isAsked = isNamed || (fitsWords && stops.length > 2);
    const fit =
      (found / Math.cbrt(places.length)) * (0.05 + words + Number(isNamed)) * (isOfCalls ? 0.5 : 1) * (isAsked ? 3 : 1);
    return { route: { kind: 'list', subject, stops } satisfies Route, isAsked, fit: stops.length < 2 ? 0 : fit };
  });
  const keyOf = ({ stops }: Route) => stops.map(({ path, line }) => `${path}:${line}`).join();
  const best = rated
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit)
    .filter(({ route }, at, all) => all.findIndex((other) => keyOf(other.route) === keyOf(route)) === at)
    .slice(0, MAX_FAMILIES);
  const asked = best[0]?.isAsked ? best.shift()?.route : undefined;
  const rest: Route = {
    kind: 'list',
    stops: members.slice(0, MAX_LIKELY_MEMBERS).map((symbol) => definitionStop(symbol)),
  };
  return { asked, others: [...best.map(({ route }) => route), rest] };
}

/** The types whose names end alike, as all `…Transport` do, whatever their bases. */
function familiesBySuffix(members: CodeSymbol[], [term]: string[]): Family[] {
  const endingOf = ({ name }: CodeSymbol) => splitIdentifier(name).at(-1) ?? '';
  const types = members.filter((symbol) => isType(symbol) && termOf(endingOf(symbol)) === term);
  const [first] = types;
  return first
    ? [{ subject: `…${first.name.slice(-endingOf(first).length)}`, stops: types.map((type) => definitionStop(type)) }]
    : [];
}

/** The types that share a base from outside the project, for the bases that are most common among the members. */
async function familiesByExternalBase(graph: CodeGraph, members: CodeSymbol[]): Promise<Family[]> {
  const baseNames = ({ bases = [], kind }: CodeSymbol) =>
    (kind === 'type' ? [] : bases).flatMap((base) => /([\w$]+)\W*(?:[<[(].*)?$/.exec(base)?.[1] ?? []);
  const byBase = new Map<string, CodeSymbol[]>();
  for (const member of members.slice(0, MAX_MEMBERS)) for (const name of baseNames(member)) addTo(byBase, name, member);
  const common = [...byBase]
    .filter(([name]) => graph.sources.withKey(KEYS.defines(name)).length === 0)
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, MAX_FAMILIES);
  return Promise.all(
    common.map(async ([subject]) => {
      const files = await graph.load(graph.sources.withKey(KEYS.derivesFrom(subject)).slice(0, MAX_FILES));
      const types = files.flatMap(({ symbols }) => symbols.filter((symbol) => baseNames(symbol).includes(subject)));
      return { subject, stops: types.map((type) => definitionStop(type)) };
    }),
  );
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
  const isFew = (key: string) => graph.sources.withKey(key, rules).length <= MAX_FILES;
  const calls = isFew(KEYS.uses(head.name))
    ? inReadingOrder(await graph.usesOf([head])).filter(({ rule }) => rule !== 'name')
    : [];
  const isConstructor = wordsIn(rules.constructors).has(head.name);
  const namesakes =
    isFunction(head) && !isConstructor && head.scope.kind !== 'function' && isFew(KEYS.defines(head.name))
      ? await graph.named(head.name)
      : [];
  const relatives = isType(head)
    ? await subtypesOf(graph, head)
    : namesakes.filter((each) => isFunction(each) && !each.declarationOnly);
  return [
    { subject: labelOf(head), head, stops: calls.map((edge) => callStop(edge, 0)) },
    { subject: labelOf(head), head, stops: relatives.map((symbol) => definitionStop(symbol)) },
  ];
}

/** Where types do not say what they implement, they are found by the interface's methods. */
async function subtypesOf(graph: CodeGraph, base: CodeSymbol): Promise<CodeSymbol[]> {
  const found = new Set([base]);
  for (const type of found) {
    if (found.size > MAX_MEMBERS) break;
    if (isType(type)) for (const derived of await graph.derivedFrom(type)) found.add(derived);
  }
  const isDeclared = [...found].some(({ kind }) => kind !== 'interface');
  if (isDeclared || !base.file.rules.hasStructuralTypes) return [...found];
  const methods = [...(base.body?.names.values() ?? [])].flat().filter(isSymbol).filter(isFunction);
  const method = methods.find(({ name }) => mentions(name, termsOf(base.name))) ?? methods[0];
  return method
    ? [base, ...(await graph.sources.runOneWithLoading(() => implementationsOf(graph.resolver, method)))]
    : [];
}
