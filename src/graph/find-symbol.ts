// From what a person calls a symbol to its definitions.
import { STEP } from '../chunking/facts/facts';
import { tokensOf } from '../text/words';
import { evaluate } from './evaluate';
import type { CodeGraph } from './graph';
import { memberOfType } from './members';
import { addTo, isFunction, isType, type CodeSymbol, type SourceFile, type Use } from './source-file';
import { meaningOf, namesakesOf } from './targets';
import { ANY_CALL, typeValue, type Value } from './values';

/** The definitions that make up one thing: a function's overloads and prototypes, or the parts of a class. */
export type SymbolGroup = [CodeSymbol, ...CodeSymbol[]];

const PLACE = /^(?:\.\/)?(.+):(\d+)(?::\d+)?$/;
const SEPARATOR = /(?<=.)(?:\.|::|#|->|\\)(?=.)/;

/** `written` is a name, `Container.name`, `module.name`, or the `path:line` of a definition. Source comes first. */
export async function findSymbol(graph: CodeGraph, written: string): Promise<SymbolGroup[]> {
  const [, path, line] = PLACE.exec(written.trim()) ?? [];
  if (path) return groupsOf(await definedAt(graph, path.replaceAll('\\', '/'), Number(line)));
  const parts = written.trim().replace(/\(\)$/, '').split(SEPARATOR);
  const [name = '', qualifier] = parts.toReversed();
  const named = await graph.named(name);
  return groupsOf(qualifier ? await within(graph, qualifier, name, named) : named);
}

async function within(graph: CodeGraph, qualifier: string, name: string, named: CodeSymbol[]): Promise<CodeSymbol[]> {
  const members = named.filter(({ container, receiver }) => container.at(-1) === qualifier || receiver === qualifier);
  if (members.length > 0) return members;
  const types = (await graph.named(qualifier)).filter(isType);
  const inherited = await graph.sources.settle(types, (type) =>
    symbolsOf(memberOfType(graph.resolver, typeValue(type, true), name, ANY_CALL)),
  );
  if (inherited.flat().length > 0) return inherited.flat();
  const isInModule = (symbol: CodeSymbol) =>
    [...symbol.file.qualifierOf(symbol), ...tokensOf(symbol.file.path), graph.rootName].includes(qualifier);
  const inModule = named.filter(isInModule);
  const topLevel = inModule.filter(({ container }) => container.length === 0);
  return topLevel.length > 0 ? topLevel : inModule;
}

/** Off the line of a name, the function around the line is meant. */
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
  // Of the bodies for several platforms, the one that was named.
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
    sortOf(symbol),
    ...file.qualifierOf(symbol),
    symbol.name,
  ].join(' ');
}

function sortOf(symbol: CodeSymbol): string {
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

function symbolsOf(value: Value | undefined): CodeSymbol[] {
  if (value?.holder) return 'line' in value.holder ? [value.holder] : [];
  if (value?.kind === 'either') return value.options.flatMap(symbolsOf);
  if (value?.kind === 'function') return value.symbols;
  return value?.kind === 'type' ? [value.symbol] : [];
}

/** What a name on a line stands for. With `isCertain` and no symbols, it is a local or not the project's. */
export interface NameMeaning {
  symbols: CodeSymbol[];
  isCertain: boolean;
}

/** A name in a line's `text`. With a `column` goes its `occurrence`, which counts the name's uses on the line from 0. */
interface WrittenName {
  name: string;
  line: number;
  text: string;
  column?: number;
  occurrence?: number;
}

const QUALIFIERS = /(?:[\p{L}_$][\p{L}\p{N}_$]*(?:\??\.|::|->|\\))*$/u;
const ENDS_IN_ACCESS = /(?:(?<!\.)\.|->)$/;

/** Only within `settle`. Nothing where the facts do not tell. Without a column, all uses on the line are taken together. */
export function meaningOnLine(graph: CodeGraph, file: SourceFile, written: WrittenName): NameMeaning | undefined {
  const { resolver } = graph;
  const { name, line, occurrence } = written;
  const defined = file.symbolsByName.get(name)?.filter((symbol) => symbol.line === line && symbol.kind !== 'extension');
  if (defined?.length && !occurrence) return { symbols: defined, isCertain: true };
  const onLine = file.usesOnLine(line);
  const all = onLine.filter((use) => use.name === name);
  const uses = occurrence === undefined ? all : useInColumn(all, onLine, written);
  if (uses.length === 0) {
    const words = [...written.text.matchAll(/[\p{L}\p{N}_$]+/gu)].filter(([word]) => word === name);
    const columns = written.column === undefined ? words.map(({ index }) => index) : [written.column];
    const each = columns.map((column) => meaningAsWritten(graph, file, { ...written, column }));
    return each.find((meaning) => meaning?.symbols.length) ?? each.at(-1);
  }
  const meanings = uses.map((use) => ({ use, ...meaningOf(resolver, use) }));
  return {
    symbols: meanings.flatMap((meaning) => [...meaning.targets, ...namesakesOf(resolver, meaning.use, meaning, true)]),
    isCertain: meanings.every(({ rule, mayMean }) => rule !== 'alternative' && !mayMean),
  };
}

/** Facts know offsets, not columns. The line starts where the names of all its uses fit its text. */
function useInColumn(uses: Use[], onLine: Use[], { text, column = 0 }: WrittenName): Use[] {
  return uses.filter((use) =>
    onLine.every(({ name, at }) => at - use.at + column >= 0 && text.startsWith(name, at - use.at + column)),
  );
}

/** A name that is no use of its own: in a type or an import, or on the way to a use, as `pool` in `self.pool.get()`. */
function meaningAsWritten(graph: CodeGraph, file: SourceFile, written: WrittenName): NameMeaning | undefined {
  const { name, line, text, column } = written;
  const before = text.slice(0, column).slice(-200);
  const qualifiers = QUALIFIERS.exec(before)?.[0] ?? '';
  const onLine = file.usesOnLine(line);
  const through = onLine.find(({ receiver }) => receiver.split(/:?;|:$/).includes(name));
  const isOnResult = ENDS_IN_ACCESS.test(
    before
      .slice(0, before.length - qualifiers.length)
      .trimEnd()
      .replace(/ ->$/, ''),
  );
  if (isOnResult && !through) return undefined;
  const steps = through?.receiver.split(STEP) ?? [
    ...qualifiers
      .replaceAll('::', ':.')
      .split(/\??\.|->|\\/)
      .slice(0, -1),
    name,
  ];
  const last = through ? steps.findIndex((step) => step === name || step === `${name}:`) : steps.length - 1;
  const around = file.symbolOnLine(line);
  const at = through?.at ?? onLine[0]?.at ?? (around ? Math.max(around.at, around.end - 1) : Number.MAX_SAFE_INTEGER);
  const value = evaluate(graph.resolver, steps.slice(0, last + 1).join(STEP), { file, at });
  const symbols = symbolsOf(value);
  const isElsewhere = value.holder || (value.kind === 'outside' && last > 0);
  return symbols.length > 0 || isElsewhere ? { symbols, isCertain: true } : undefined;
}
