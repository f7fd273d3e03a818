// One level of the map above that of a file: its parts, their dependencies and the way through them.
import { createHash } from 'node:crypto';
import { centralityOf } from '../../graph/centrality';
import { graphSymbolOf } from '../../graph/describe';
import type { CodeGraph } from '../../graph/graph';
import type { CodeSymbol } from '../../graph/source-file';
import type { IndexedFile } from '../../store/records';
import { moduleOf, moduleTerm, fileLookupOf } from '../ranking/file-lookup';
import { companionsOf, descriptionOf } from './companions';
import { dependenciesOf } from './dependencies';
import { commonFolder, cutByFolders, sizeOf, type Cluster } from './folders';
import { grouped } from './grouping';
import { weighSymbols } from './key-symbols';
import { distinctLinks, linksOf } from './links';
import { entriesOf, entryPointsOf, inReadingOrder, readingOrderOf } from './reading';
import type { MapPart, ProjectMap } from './replies';

export interface Level {
  map: Omit<ProjectMap, 'levels'>;
  filesByPart: Map<string, IndexedFile[]>;
}

/** The work for one level is bounded, so that the map of a very large project opens about as soon as any other. */
const WORK_LIMITS = { readChunks: 5000, resolvedUses: 12_000, chunksForEntryPoints: 1200 };
/** In a large level each use costs more, since resolving it loads other files. */
const LARGE_LEVEL_WORK_LIMITS = { readChunks: 2000, resolvedUses: 5000, chunksForEntryPoints: 600 };
const LARGE_LEVEL_CHUNKS = 8000;
const MAX_FILES_READ = 300;
const MAX_FILES_LISTED = 8;
const MAX_SYMBOLS = 5;
/** A folder with a smaller share of the code than this does not affect how other parts are named. */
const PEER_SHARE = 0.1;

export async function partsLevel(graph: CodeGraph, files: IndexedFile[]): Promise<Level> {
  const clusters = cutByFolders(files);
  const limits = sizeOf(files) > LARGE_LEVEL_CHUNKS ? LARGE_LEVEL_WORK_LIMITS : WORK_LIMITS;
  const read = filesToRead(graph, clusters, limits.readChunks);
  const sources = await graph.load(read);
  const useCount = sources.reduce((count, { uses }) => count + uses.length, 0);
  const maxUsesPerFile = useCount > limits.resolvedUses ? Math.ceil(limits.resolvedUses / sources.length) : Infinity;
  const allLinks = await linksOf(graph, sources, maxUsesPerFile);
  const links = distinctLinks(allLinks);
  const weights = weighSymbols(sources, allLinks);

  const defining = new Set([...weights.keys()].map(({ file }) => file.path));
  const isTrivial = ({ kind, path, files }: Cluster) => kind === 'file' && sizeOf(files) === 1 && !defining.has(path);
  const groups = grouped(clusters, links, defining.size > 1 ? isTrivial : () => false);
  const names = namesOf(groups);
  const parts = await Promise.all(groups.map((group, at) => partOf(graph, group, names[at] ?? '', weights)));
  const filesByPart = new Map(groups.map((group) => [idOf(group), group.files]));
  const idByPath = new Map([...filesByPart].flatMap(([id, inside]) => inside.map(({ path }) => [path, id] as const)));
  const central = parts
    .flatMap((part) => part.files.slice(0, 3))
    .flatMap((path) => graph.sources.catalog.byPath.get(path) ?? []);
  const centrality = await centralityOf(
    graph,
    firstFilesWithin([...new Set([...central, ...read])], limits.chunksForEntryPoints),
  );

  const rest = parts.find(({ kind }) => kind === 'rest')?.id;
  const reach = (entry: CodeSymbol) => {
    const own = idByPath.get(entry.file.path);
    const used = links.filter(({ from }) => idByPath.get(from.path) === own).map(({ to }) => idByPath.get(to));
    const count = new Set(used.filter((id) => id && id !== own && id !== rest)).size;
    // A function that the project itself calls is less likely to be an entry point.
    return links.some(({ symbol, kind }) => symbol === entry && kind === 'call') ? count / 3 : count;
  };
  const entries = entriesOf(centrality, reach);
  const first = parts.find(({ id }) => id !== rest && id === idByPath.get(entries[0]?.file.path ?? ''));
  const dependencies = dependenciesOf(links, ({ from, to }) => [idByPath.get(from.path), idByPath.get(to)], {
    first: first?.id,
    rest,
  });
  const ordered = inReadingOrder(first ? [...new Set([first, ...parts])] : parts, dependencies);
  const entryPoints = entryPointsOf(sources, entries);
  const readingOrder = readingOrderOf(ordered, dependencies, readmeOf(graph, files));
  const notices = [
    sources.length === 0 && 'Codecite cannot read the calls or imports of this language, so the map has no arrows.',
    sources.length > 0 &&
      read.length < files.length &&
      `The arrows and symbols come from the main ${read.length} of ${files.length} files. Open a part for more of its own.`,
  ].filter((notice) => notice !== false);
  return {
    map: { parts: ordered, dependencies, entryPoints, readingOrder, fingerprint: fingerprintOf(files), notices },
    filesByPart,
  };
}

/** The first files, as far as they have no more than so many chunks together. */
function firstFilesWithin(files: IndexedFile[], maxChunks: number): IndexedFile[] {
  let chunks = 0;
  return files.filter(
    (file, at) => (chunks + file.chunks.length <= maxChunks || at === 0) && (chunks += file.chunks.length),
  );
}

/**
 * The files to read: the parts take turns to add their next main file, and a larger part gets more turns. A main file
 * is large and imported by many.
 */
function filesToRead(graph: CodeGraph, clusters: Cluster[], maxChunks: number): IndexedFile[] {
  const { modules, importers } = fileLookupOf(graph.sources.catalog);
  const weigh = ({ path, chunks }: IndexedFile) => {
    const term = moduleTerm(moduleOf(path));
    const users = (importers.get(term)?.length ?? 0) / (modules.get(term)?.length ?? 1);
    return (Math.log(2 + chunks.length) * Math.log(3 + users)) / Math.sqrt(path.split('/').length);
  };
  const turns = clusters.flatMap(({ files }) => {
    const weighed = files.map((file) => ({ file, weight: weigh(file) })).sort((a, b) => b.weight - a.weight);
    const pace = Math.sqrt(sizeOf(files));
    return weighed.map(({ file }, at) => ({ file, turn: (at + 1) / pace }));
  });
  const inTurn = turns.sort((a, b) => a.turn - b.turn).map(({ file }) => file);
  return firstFilesWithin(inTurn, maxChunks).slice(0, MAX_FILES_READ);
}

/** A folder or a file goes by its path. Other parts go by one of their files and how many more they have. */
function idOf({ kind, path, files }: Cluster): string {
  if (kind === 'folder' || kind === 'file') return path;
  return `${kind === 'loose' ? files[0]?.path : path}+${files.length - 1}`;
}

/** Names each part by the shortest end of its path that tells it apart from the others. */
function namesOf(clusters: Cluster[]): string[] {
  const paths = clusters.map(({ kind, path }) => (kind === 'rest' ? [] : path.replace(/\/$/, '').split('/')));
  const total = sizeOf(clusters.flatMap(({ files }) => files));
  const tail = (segments: string[], length: number) => segments.slice(-length).join('/');
  return clusters.map(({ kind, files }, at) => {
    if (kind === 'rest') return 'Other files';
    const segments = paths[at] ?? [];
    const isUnclear = (length: number) =>
      /^(src|lib|source|main|include|(index|__init__|mod|lib|main)\.\w+)$/.test(segments.at(-length) ?? '') ||
      paths.some((other) => other !== segments && tail(other, length) === tail(segments, length));
    // A file that is alone in its folder is known by that folder too.
    const folder = segments.slice(0, -1).join('/');
    const isAlone =
      kind === 'file' &&
      !paths.some((other) => other !== segments && `${other.join('/')}/`.startsWith(folder && `${folder}/`));
    // Beside `v3/`, `core/` must say that it is `v4/core/`.
    const hasPeerAbove =
      segments.length > 1 &&
      clusters.some(
        (other) =>
          other.kind === 'folder' &&
          other.path.replace(/[^/]*\/$/, '') === folder.replace(/[^/]*$/, '') &&
          sizeOf(other.files) > total * PEER_SHARE,
      );
    let length = isAlone || hasPeerAbove ? 2 : 1;
    while (length < segments.length && isUnclear(length)) length++;
    const name = tail(segments, length);
    if (kind === 'loose') return name ? `${name}/*` : 'Top-level files';
    return kind === 'folder' ? `${name}/` : kind === 'group' ? `${name} +${files.length - 1}` : name;
  });
}

async function partOf(
  graph: CodeGraph,
  cluster: Cluster,
  name: string,
  weights: Map<CodeSymbol, number>,
): Promise<MapPart> {
  const byPath = new Map(cluster.files.map((file) => [file.path, file]));
  const weighed = [...weights]
    .filter(([{ file }]) => byPath.has(file.path))
    .sort(([, a], [, b]) => b - a)
    .map(([symbol]) => symbol);
  // A group is named after its leading file, so that file's best symbol comes first.
  const leading = cluster.kind === 'group' ? weighed.filter(({ file }) => file.path === cluster.path).slice(0, 1) : [];
  const ranked = [...new Set([...leading, ...weighed])];
  const symbols = ranked
    .filter((symbol, at) => at < 4 * MAX_SYMBOLS && ranked.findIndex((other) => other.name === symbol.name) === at)
    .slice(0, MAX_SYMBOLS);
  const bySize = cluster.files.toSorted((a, b) => b.chunks.length - a.chunks.length);
  const files = [...new Set([...ranked.flatMap(({ file }) => byPath.get(file.path) ?? []), ...bySize])];
  const [first] = symbols;
  const descriptions = await Promise.all(symbols.slice(0, 2).map((symbol) => descriptionOf(graph, symbol)));
  const isRest = cluster.kind === 'rest';
  return {
    id: idOf(cluster),
    name,
    kind: cluster.kind === 'loose' ? 'group' : cluster.kind,
    place: { path: first?.file.path ?? files[0]?.path ?? cluster.path, line: first?.line ?? 1 },
    description: isRest ? undefined : descriptions.find(Boolean),
    fileCount: files.length,
    lineCount: files.reduce((count, { chunks }) => count + (chunks.at(-1)?.endLine ?? 0), 0),
    files: files.slice(0, MAX_FILES_LISTED).map(({ path }) => path),
    symbols: symbols.map(graphSymbolOf),
    ...(isRest ? { docs: [], tests: [] } : companionsOf(graph, cluster, files, symbols)),
    fingerprint: fingerprintOf(cluster.files),
  };
}

/** A chunk's key is a hash of its content, so a file that is only touched or checked out again keeps its fingerprint. */
export function fingerprintOf(files: IndexedFile[]): string {
  const hash = createHash('sha256');
  for (const { chunks } of files.toSorted((a, b) => a.id - b.id))
    hash.update(Float64Array.from(chunks.flatMap(({ key, endLine }) => [key, endLine])));
  return hash.digest('base64url').slice(0, 16);
}

/** The README of the files' folder. For all of the project's code, that is the one at the root. */
function readmeOf(graph: CodeGraph, files: IndexedFile[]): string | undefined {
  const all = graph.sources.catalog.files;
  const folder = commonFolder(files.map(({ path }) => path));
  const isAllIn = (each: string) =>
    all.filter((file) => isMapped(file) && file.path.startsWith(each)).length <= files.length;
  const readmes = all.filter(({ path }) => /(^|\/)readme(\.\w+)?$/i.test(path)).map(({ path }) => path);
  return readmes
    .sort((a, b) => a.length - b.length)
    .find((path) => {
      const own = commonFolder([path]);
      return folder.startsWith(own) && isAllIn(own);
    });
}

/** Tests, examples, vendored code, style sheets, tools' settings and the like are no part of the architecture. */
export const isMapped = ({ role, category, chunks, path }: IndexedFile) =>
  role === 'source' &&
  category === 'code' &&
  chunks.length > 0 &&
  !/(^|\/)\.|\.(css|scss|less|html?|d\.ts|test-d\.ts|config\.[cm]?[jt]s)$/.test(path);
