// The lowest level of the map: the definitions of one file, and which uses which.
import { graphSymbolOf, labelOf } from '../../graph/describe';
import type { CodeGraph } from '../../graph/graph';
import { isFunction, type CodeSymbol } from '../../graph/source-file';
import type { IndexedFile } from '../../store/records';
import { descriptionOf } from './companions';
import { dependenciesOf } from './dependencies';
import { MAX_PARTS } from './grouping';
import { isOutermost, linesIn } from './key-symbols';
import { linksOf } from './links';
import { fingerprintOf, type Level } from './parts';
import { inReadingOrder, readingOrderOf } from './reading';
import type { MapPart } from './replies';

/** A type that takes up more than this share of its file is shown as its methods. */
const OPENED_SHARE = 0.6;
const MAX_METHODS = 6;

export async function fileLevel(graph: CodeGraph, indexed: IndexedFile): Promise<Level> {
  const [file] = await graph.load([indexed]);
  const symbols = file?.symbols ?? [];
  const methodsOf = (type: CodeSymbol) =>
    symbols.filter(
      (each) =>
        isFunction(each) &&
        !each.declarationOnly &&
        each.scope.kind !== 'function' &&
        each.container.at(-1) === type.name,
    );
  const sizeOf = (symbol: CodeSymbol) =>
    Math.max(
      linesIn(symbol),
      methodsOf(symbol).reduce((sum, method) => sum + linesIn(method), 0),
    );
  const lineCount = indexed.chunks.at(-1)?.endLine ?? 1;
  const outermost = symbols.filter(isOutermost);
  const owners = new Set(outermost.map(({ name }) => name));
  const methodsOfOtherTypes = symbols.filter(
    (each) => isFunction(each) && each.qualifiers && !owners.has(each.container.at(-1) ?? ''),
  );
  const candidates = [...outermost, ...methodsOfOtherTypes].flatMap((symbol) => {
    const isOpened = sizeOf(symbol) > lineCount * OPENED_SHARE && methodsOf(symbol).length > 1;
    return isOpened ? methodsOf(symbol) : symbol;
  });

  const boxBySymbol = new Map(
    candidates.flatMap((box) => [...methodsOf(box), box].map((symbol) => [symbol, box] as const)),
  );
  const boxOf = (symbol: CodeSymbol | undefined) => {
    if (!symbol || symbol.file !== file) return undefined;
    return (
      boxBySymbol.get(symbol) ??
      [...boxBySymbol].find(([{ start, end }]) => start <= symbol.start && symbol.end <= end)?.[1]
    );
  };
  const links = (await linksOf(graph, file ? [file] : [])).filter(({ to }) => to === indexed.path);
  const linkCounts = new Map<CodeSymbol | undefined, number>();
  for (const { user, symbol } of links) {
    const ends = [boxOf(user), boxOf(symbol)];
    if (ends[0] && ends[1] && ends[0] !== ends[1])
      for (const end of ends) linkCounts.set(end, (linkCounts.get(end) ?? 0) + 1);
  }
  const weight = (symbol: CodeSymbol) => Math.log(2 + sizeOf(symbol)) * Math.log(2 + (linkCounts.get(symbol) ?? 0));
  const shown = candidates.sort((a, b) => weight(b) - weight(a)).slice(0, MAX_PARTS);
  const idOf = (symbol: CodeSymbol | undefined) =>
    symbol && shown.includes(symbol) ? `${indexed.path}:${symbol.line}:${symbol.name}` : undefined;

  const fingerprint = fingerprintOf([indexed]);
  const partOf = async (symbol: CodeSymbol): Promise<MapPart> => ({
    id: idOf(symbol) ?? '',
    name: labelOf(symbol),
    kind: 'definition',
    place: { path: indexed.path, line: symbol.line },
    description: await descriptionOf(graph, symbol),
    fileCount: 1,
    lineCount: sizeOf(symbol),
    files: [indexed.path],
    symbols: [
      symbol,
      ...methodsOf(symbol)
        .sort((a, b) => linesIn(b) - linesIn(a))
        .slice(0, MAX_METHODS),
    ].map(graphSymbolOf),
    docs: [],
    tests: [],
    fingerprint,
  });
  const dependencies = dependenciesOf(links, ({ user, symbol }) => [idOf(boxOf(user)), idOf(boxOf(symbol))]);
  const reach = ({ id }: MapPart) => {
    const reached = new Set([id]);
    for (const each of reached) for (const { from, to } of dependencies) if (from === each) reached.add(to);
    return reached.size;
  };
  const widestFirst = (await Promise.all(shown.map(partOf))).sort((a, b) => reach(b) - reach(a));
  const parts = inReadingOrder(widestFirst, dependencies);
  const notices = [
    candidates.length === 0 && `${indexed.path} defines no types or functions that Codecite can read.`,
    candidates.length > shown.length &&
      `These are the main ${shown.length} of the file's ${candidates.length} definitions.`,
  ].filter((notice) => notice !== false);
  const readingOrder = readingOrderOf(parts, dependencies, undefined);
  return { map: { parts, dependencies, entryPoints: [], readingOrder, fingerprint, notices }, filesByPart: new Map() };
}
