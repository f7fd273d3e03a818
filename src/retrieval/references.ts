// The lines that use a symbol. The text says where its name stands, and the code graph what it means there.
import { labelOf } from '../graph/describe';
import { findSymbol, type SymbolGroup } from '../graph/find-symbol';
import type { CodeGraph, Edge } from '../graph/graph';
import { meaningOnLine, type NameMeaning } from '../graph/line-meaning';
import type { CodeSymbol } from '../graph/source-file';
import type { AllowedPaths } from './calls';
import type { FileReferences, Reference } from './replies';
import { linesNaming, quotedLine, splitQualified } from './symbols';

/**
 * If `written` is a bare name, every line that has it is returned. For `Container.name` or `path:line`, only the uses
 * of that definition are.
 */
export async function referencesOf(written: string, graph: CodeGraph, allowedPaths: AllowedPaths) {
  const allowedGroups = async (symbol: string) => {
    const groups = await findSymbol(graph, symbol);
    const paths = await allowedPaths(groups.map(([{ file }]) => file.path));
    return groups.filter(([{ file }]) => paths.has(file.path));
  };
  const isPlace = /:\d+$/.test(written.trim());
  const isBare = !isPlace && splitQualified(written).qualifier === undefined;
  const wanted = isBare ? [] : await allowedGroups(written);
  if (isPlace && wanted.length === 0) return [];
  const name = wanted[0]?.[0].name ?? splitQualified(written).name;
  const [files, namesakes] = await Promise.all([linesNaming(name, graph.sources.catalog), allowedGroups(name)]);
  const uses = namesakes.length > 0 ? await meaningsIn(files, name, graph, namesakes) : undefined;
  const annotated = files.map((file) => ({
    ...file,
    uses: file.uses.flatMap((use): Reference | [] => {
      const meaning = uses?.get(use);
      if (wanted.length > 0) return usesOf(wanted.flat(), use, meaning);
      return { ...labelled(use, meaning, namesakes), ...(!isBare && { isPossible: true }) };
    }),
  }));
  const edges = (await Promise.all(wanted.map((group) => graph.usesOf(group)))).flat();
  return (await withEdges(annotated, edges, graph))
    .filter(({ uses }) => uses.length > 0)
    .sort(
      (a, b) =>
        Number(!!a.inTest) - Number(!!b.inTest) ||
        certainUseCount(b) - certainUseCount(a) ||
        b.uses.length - a.uses.length,
    );
}

const certainUseCount = ({ uses }: FileReferences) =>
  uses.filter(({ isPossible, isOther }) => !isPossible && !isOther).length;

/**
 * Resolves the name on each line. Where the graph cannot, it may mean any definition of that name that the line's
 * language can reach.
 */
async function meaningsIn(files: FileReferences[], name: string, graph: CodeGraph, namesakes: SymbolGroup[]) {
  const { byPath } = graph.sources.catalog;
  const sources = await graph.load(files.flatMap(({ path }) => byPath.get(path) ?? []));
  const sourceAt = new Map(sources.map((source) => [source.path, source]));
  const uses = files.flatMap(({ path, uses }) => uses.map((use) => ({ use, file: sourceAt.get(path) })));
  const meanings = await graph.sources.runWithLoading(uses, ({ use, file }): [Reference, NameMeaning] => {
    const meaning = file && meaningOnLine(graph, file, { ...use, name });
    const reachable = namesakes.filter(([symbol]) => !file || symbol.file.rules.family === file.rules.family);
    return [use, meaning ?? { symbols: reachable.flat(), isCertain: reachable.length === 0 }];
  });
  return new Map(meanings);
}

function usesOf(wanted: CodeSymbol[], use: Reference, meaning: NameMeaning | undefined): Reference | [] {
  if (!meaning?.symbols.some((symbol) => wanted.includes(symbol))) return [];
  return meaning.isCertain ? use : { ...use, isPossible: true };
}

function labelled(use: Reference, meaning: NameMeaning | undefined, namesakes: SymbolGroup[]): Reference {
  if (!meaning) return use;
  const meant = namesakes.filter((group) => group.some((symbol) => meaning.symbols.includes(symbol)));
  if (meant.length === 0) return { ...use, isOther: true };
  if (!meaning.isCertain) return { ...use, isPossible: true };
  const labels = meant.map(([symbol]) => {
    const hasUniqueLabel = namesakes.filter(([other]) => labelOf(other) === labelOf(symbol)).length === 1;
    return hasUniqueLabel && symbol.container.length > 0 ? labelOf(symbol) : `${symbol.file.path}:${symbol.line}`;
  });
  return namesakes.length > 1 ? { ...use, symbol: labels.join(', ') } : use;
}

/** Adds the uses that the name does not show: under an alias, through an interface, or of a constructor by its type. */
async function withEdges(files: FileReferences[], edges: Edge[], graph: CodeGraph): Promise<FileReferences[]> {
  const { catalog } = graph.sources;
  const byPath = new Map(files.map((file) => [file.path, file]));
  const listed = new Set(files.flatMap(({ path, uses }) => uses.map(({ line }) => `${line} ${path}`)));
  const missing = edges.flatMap(({ use: { file, line }, isCertain }) => {
    const entry = catalog.byPath.get(file.path)?.chunks.find(({ endLine }) => endLine >= line);
    if (!entry || listed.has(`${line} ${file.path}`)) return [];
    listed.add(`${line} ${file.path}`);
    return { entry, line, isCertain };
  });
  const chunks = await catalog.fetch([...new Set(missing.map(({ entry }) => entry))]);
  const chunkWith = new Map(chunks.map((chunk) => [chunk.id, chunk]));
  for (const { entry, line, isCertain } of missing) {
    const chunk = chunkWith.get(entry.id);
    const { path, role } = entry.file;
    const file = byPath.get(path) ?? { path, uses: [], ...(role === 'test' && { inTest: true }) };
    if (chunk) file.uses.push({ ...quotedLine(chunk, line), ...(!isCertain && { isPossible: true }) });
    byPath.set(path, file);
  }
  return [...byPath.values()].map((file) => ({ ...file, uses: file.uses.sort((a, b) => a.line - b.line) }));
}
