// From what a person calls a symbol to its definitions.
import { tokensOf } from '../text/words';
import type { CodeGraph } from './graph';
import { memberOfType } from './members';
import { addTo, isFunction, isType, type CodeSymbol } from './source-file';
import { ANY_CALL, typeValue, type Value } from './values';

/** The definitions that make up one thing: a function's overloads and prototypes, or the parts of a class. */
export type SymbolGroup = [CodeSymbol, ...CodeSymbol[]];

const PATH_AND_LINE = /^(?:\.\/)?(.+):(\d+)(?::\d+)?$/;
const SEPARATOR = /(?<=.)(?:\.|::|#|->|\\)(?=.)/;

/** `written` is a name, `Container.name`, `module.name`, or the `path:line` of a definition. Source comes first. */
export async function findSymbol(graph: CodeGraph, written: string): Promise<SymbolGroup[]> {
  const [, path, line] = PATH_AND_LINE.exec(written.trim()) ?? [];
  if (path) return groupsOf(await definedAt(graph, path.replaceAll('\\', '/'), Number(line)));
  const parts = written.trim().replace(/\(\)$/, '').split(SEPARATOR);
  const [name = '', qualifier] = parts.toReversed();
  const named = await graph.named(name);
  return groupsOf(qualifier ? await definedIn(graph, qualifier, name, named) : named);
}

async function definedIn(
  graph: CodeGraph,
  qualifier: string,
  name: string,
  named: CodeSymbol[],
): Promise<CodeSymbol[]> {
  const members = named.filter(({ container, receiver }) => container.at(-1) === qualifier || receiver === qualifier);
  if (members.length > 0) return members;
  const types = (await graph.named(qualifier)).filter(isType);
  const inherited = await graph.sources.runWithLoading(types, (type) =>
    symbolsOf(memberOfType(graph.resolver, typeValue(type, true), name, ANY_CALL)),
  );
  if (inherited.flat().length > 0) return inherited.flat();
  // A download's folder is often `name-main` or `name-1.2`.
  const rootNames = [graph.rootName, ...tokensOf(graph.rootName)];
  const isInModule = (symbol: CodeSymbol) =>
    [...symbol.file.qualifierOf(symbol), ...tokensOf(symbol.file.path), ...rootNames].includes(qualifier);
  const inModule = named.filter(isInModule);
  const topLevel = inModule.filter(({ container }) => container.length === 0);
  return topLevel.length > 0 ? topLevel : inModule;
}

/** The definitions on a line. If no name is defined there, the function around the line is meant. */
async function definedAt(graph: CodeGraph, path: string, line: number): Promise<CodeSymbol[]> {
  const file = await graph.fileAt(path);
  const onLine = file?.symbols.filter((symbol) => symbol.line === line && symbol.kind !== 'extension') ?? [];
  const symbol = onLine.find(isFunction) ?? onLine[0] ?? file?.symbolOnLine(line, isFunction);
  if (!symbol) return [];
  if (symbol.file.rules.hasOverloads && !symbol.file.rules.headers) return [symbol];
  const arity = (each: CodeSymbol) => (each.file.rules.hasOverloads ? each.body?.fact?.arity?.[1] : undefined);
  const same = (await graph.named(symbol.name)).filter(
    (other) => other !== symbol && identityOf(other) === identityOf(symbol) && arity(other) === arity(symbol),
  );
  // Where a function has a body for each of several platforms, only the one in the named file is kept, with its
  // prototypes.
  return [
    symbol,
    ...same.filter((other) => other.file === symbol.file || other.declarationOnly || symbol.declarationOnly),
  ];
}

function identityOf(symbol: CodeSymbol): string {
  const { file, scope } = symbol;
  const isShared = !file.rules.modules && !symbol.isFileLocal && scope.kind !== 'function' && scope.kind !== 'object';
  const spansFiles = isShared && (file.rules.headers || file.rules.hasOpenTypes);
  const local = scope.kind === 'function' || scope.kind === 'object' ? scope.start : '';
  return [
    spansFiles ? file.rules.family : file.path,
    local,
    categoryOf(symbol),
    ...file.qualifierOf(symbol),
    symbol.name,
  ].join(' ');
}

function categoryOf(symbol: CodeSymbol): string {
  if (!isFunction(symbol)) return isType(symbol) ? 'type' : symbol.kind;
  return symbol.isStatic && symbol.file.rules.keepsStaticsApart ? 'static' : `function of ${symbol.receiver}`;
}

export function groupsOf(symbols: CodeSymbol[]): SymbolGroup[] {
  const groups = new Map<string, CodeSymbol[]>();
  const bodiesFirst = [...new Set(symbols)].sort((a, b) => Number(!!a.declarationOnly) - Number(!!b.declarationOnly));
  for (const symbol of bodiesFirst) addTo(groups, identityOf(symbol), symbol);
  const rank = ([symbol]: SymbolGroup) =>
    Number(symbol.file.role !== 'source') * 2 + Number(!isFunction(symbol) && !isType(symbol));
  return ([...groups.values()] as SymbolGroup[]).sort((a, b) => rank(a) - rank(b));
}

export function symbolsOf(value: Value | undefined): CodeSymbol[] {
  if (value?.holder) return 'line' in value.holder ? [value.holder] : [];
  if (value?.kind === 'either') return value.options.flatMap(symbolsOf);
  if (value?.kind === 'function') return value.symbols;
  return value?.kind === 'type' ? [value.symbol] : [];
}
