// Finds a project's entry points, and the order in which to read it.
import type { Centrality } from '../../graph/centrality';
import { labelOf } from '../../graph/describe';
import type { CodeSymbol, SourceFile } from '../../graph/source-file';
import { onlyReexports } from './links';
import type { MapDependency, MapPart, MapStop } from './replies';

const MAX_ENTRY_POINTS = 4;
const MAX_STOPS = 8;
const NESTED_REEXPORT_PENALTY = 5;
/** An entry that leads to much less than the best one would only fill the list. */
const MIN_SHARE_OF_BEST = 0.4;

const isMain = ({ name }: CodeSymbol) => name.toLowerCase() === 'main';

/** The best entry of each of a few files: programs first, then by `reach`, which tells how much of the map it leads to. */
export function entriesOf({ entryPoints, weights }: Centrality, reach: (symbol: CodeSymbol) => number): CodeSymbol[] {
  const isProgram = ({ symbol, weight }: { symbol: CodeSymbol; weight: number }) => isMain(symbol) && weight > 0;
  return entryPoints
    .toSorted((a, b) => Number(isMain(b)) - Number(isMain(a)))
    .filter((symbol, at, all) => all.findIndex(({ file }) => file === symbol.file) === at)
    .slice(0, 2 * MAX_ENTRY_POINTS)
    .map((symbol) => ({ symbol, weight: Math.sqrt(weights.get(symbol) ?? 0) * reach(symbol) }))
    .sort((a, b) => Number(isProgram(b)) - Number(isProgram(a)) || b.weight - a.weight)
    .filter(({ symbol, weight }, at, all) => {
      const isRepeat = all.findIndex((other) => labelOf(other.symbol) === labelOf(symbol)) < at;
      return isMain(symbol) || (!isRepeat && weight >= (all[0]?.weight ?? 0) * MIN_SHARE_OF_BEST);
    })
    .slice(0, MAX_ENTRY_POINTS)
    .map(({ symbol }) => symbol);
}

/** The file that gathers the public names, if there is one, and then the entries. */
export function entryPointsOf(files: SourceFile[], entries: CodeSymbol[]): MapStop[] {
  const depthOf = ({ path }: SourceFile) => path.split('/').length;
  const top = Math.min(...files.map(depthOf));
  const width = (file: SourceFile) => file.imports.length / (depthOf(file) === top ? 1 : NESTED_REEXPORT_PENALTY);
  const reexporters = files
    .filter((file) => onlyReexports(file) && depthOf(file) <= top + 1)
    .sort((a, b) => width(b) - width(a))
    .slice(0, 1)
    .map(({ path, imports }) => ({
      name: path.split('/').slice(-2).join('/'),
      path,
      line: imports[0]?.line ?? 1,
      reason: 'gathers the public names',
    }));
  const entryStops = entries.map((symbol) => {
    const reason = isMain(symbol) ? 'a program starts here' : 'public, and leads into other code';
    return { name: labelOf(symbol), path: symbol.file.path, line: symbol.line, reason };
  });
  return [...reexporters, ...entryStops].slice(0, MAX_ENTRY_POINTS);
}

/**
 * Starts with the most important part, then always takes the part that those before it use most. `parts` has the most
 * important first.
 */
export function inReadingOrder(parts: MapPart[], dependencies: MapDependency[]): MapPart[] {
  const ordered: MapPart[] = [];
  const left = parts.filter(({ kind }) => kind !== 'rest');
  const connectionToRead = (part: MapPart) =>
    dependencies.reduce((sum, { from, to, count }) => {
      const isRead = (id: string) => ordered.some((each) => each.id === id);
      return sum + (to === part.id && isRead(from) ? count : from === part.id && isRead(to) ? count / 2 : 0);
    }, 0) * Math.log(2 + part.lineCount);
  while (left.length > 0) ordered.push(...left.sort((a, b) => connectionToRead(b) - connectionToRead(a)).splice(0, 1));
  return [...ordered, ...parts.filter(({ kind }) => kind === 'rest')];
}

/** A stop in each of the first parts, with how it follows from those before it. */
export function readingOrderOf(
  ordered: MapPart[],
  dependencies: MapDependency[],
  readme: string | undefined,
): MapStop[] {
  const stops = ordered
    .filter(({ kind }) => kind !== 'rest')
    .slice(0, MAX_STOPS)
    .map((part, at): MapStop => {
      const nameOf = (id: string) => ordered.slice(0, at).find((each) => each.id === id)?.name;
      const tie = dependencies.find(
        ({ from, to }) => (to === part.id && nameOf(from)) || (from === part.id && nameOf(to)),
      );
      const how = tie && (tie.to === part.id ? `used by ${nameOf(tie.from)}` : `builds on ${nameOf(tie.to)}`);
      const [symbol] = part.kind === 'definition' ? [] : part.symbols;
      const name = symbol ? `${part.name}: ${symbol.symbol}` : part.name;
      return { name, ...part.place, reason: how ?? (at === 0 ? 'start here' : 'stands apart from those above') };
    });
  return readme ? [{ name: readme, path: readme, line: 1, reason: 'what it is for' }, ...stops] : stops;
}
