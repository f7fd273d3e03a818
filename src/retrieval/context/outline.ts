// The project's main files and symbols, by the graph.
import { centralityOf, type Centrality } from '../../graph/centrality';
import type { CodeGraph } from '../../graph/graph';
import { addTo, type CodeSymbol } from '../../graph/source-file';
import type { Catalog } from '../../store/catalog';
import { definedIn, type IndexedFile } from '../../store/records';
import { fileLookupOf } from '../ranking/file-lookup';
import type { OutlineEntry } from '../replies';

/** The graph is walked over so many files and chunks at most, which takes about a second. */
const MAX_WALKED_FILES = 250;
const MAX_WALKED_CHUNKS = 2500;
const SYMBOLS_PER_FILE = 5;

/** A main file is large, near the top, and imported by many. */
export function mainFiles(catalog: Catalog, limit: number): IndexedFile[] {
  const { modules, importers } = fileLookupOf(catalog);
  const weighed = [...modules].flatMap(([term, namesakes]) => {
    const users = (importers.get(term) ?? []).filter(({ role }) => role === 'source').length / namesakes.length;
    return namesakes
      .filter(({ role }) => role === 'source')
      .map((file) => ({
        file,
        weight: (Math.log(1 + file.chunks.length) * Math.log(3 + users)) / file.path.split('/').length ** 0.3,
      }));
  });
  return weighed
    .sort((a, b) => b.weight - a.weight)
    .slice(0, limit)
    .map(({ file }) => file);
}

const centralities = new WeakMap<CodeGraph, Promise<Centrality>>();

export function projectCentrality(graph: CodeGraph): Promise<Centrality> {
  let chunks = 0;
  const walked = () =>
    mainFiles(graph.sources.catalog, MAX_WALKED_FILES).filter(
      (file, at) => (chunks += file.chunks.length) <= MAX_WALKED_CHUNKS || at < 5,
    );
  const known = centralities.get(graph) ?? centralityOf(graph, walked());
  centralities.set(graph, known);
  known.catch(() => centralities.delete(graph));
  return known;
}

/** The central types, with a function or an entry point after every second one. */
export function centralSymbols({ types, functions, entryPoints, weights }: Centrality): CodeSymbol[] {
  const isMethod = (symbol: CodeSymbol) => symbol.container.length > 0;
  const weighed = [
    ...types.map((symbol, at) => ({ symbol, rank: (at + 1) / (weights.get(symbol) ?? 1) })),
    ...functions.map((symbol, at) => ({ symbol, rank: (at + 2) * (isMethod(symbol) ? 3 : 1.5) })),
    ...entryPoints.map((symbol, at) => ({ symbol, rank: (at + 1) * (isMethod(symbol) ? 5 : 3) })),
  ];
  const inSource = weighed.filter(({ symbol }) => symbol.file.role === 'source');
  return [...new Set(inSource.sort((a, b) => a.rank - b.rank).map(({ symbol }) => symbol))];
}

/** The files of the central symbols, then the other main files. */
export async function outlineOf(graph: CodeGraph, limit: number): Promise<OutlineEntry[]> {
  const { catalog } = graph.sources;
  const byPath = new Map<string, OutlineEntry['symbols']>();
  for (const { file, name, kind, container } of centralSymbols(await projectCentrality(graph))) {
    if (container.length === 0 || kind !== 'method')
      addTo(byPath, file.path, { name, kind: kind === 'extension' || kind === 'namespace' ? 'type' : kind });
  }
  const others = mainFiles(catalog, limit)
    .filter(({ path }) => !byPath.has(path))
    .slice(0, Math.max(0, limit - byPath.size));
  for (const file of others)
    byPath.set(
      file.path,
      (await catalog.fetch(file.chunks.slice(0, SYMBOLS_PER_FILE)))
        .flatMap(definedIn)
        .map(({ name, kind }) => ({ name, kind })),
    );
  return [...byPath].slice(0, limit).map(([path, symbols]) => ({
    path,
    symbols: symbols
      .filter(({ name }, at) => symbols.findIndex((other) => other.name === name) === at)
      .slice(0, SYMBOLS_PER_FILE),
  }));
}
