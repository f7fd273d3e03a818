// Finds the level of the map that is asked for, from the whole project down.
import type { CodeGraph } from '../../graph/graph';
import type { IndexedFile } from '../../store/records';
import type { AllowedPaths } from '../calls';
import { fileLevel } from './file-level';
import { isMapped, partsLevel, type Level } from './parts';
import type { ProjectMap } from './replies';

const NO_CODE = 'No source code is indexed, so there is nothing to map. Check the folder and its ignore rules.';

/** Caches the levels for one version of the index, by part id. They are valid while the same files are ignored. */
const levelCache = new WeakMap<CodeGraph, { ignored: string; levels: Map<string, Promise<Level>> }>();

/** `wanted` is a part's id, or the path of a folder or a file. It is empty for the whole project. */
export async function projectMap(graph: CodeGraph, wanted: string, allowedPaths: AllowedPaths): Promise<ProjectMap> {
  const { files: all } = graph.sources.catalog;
  const ignored = new Set<string>();
  // Checking every file of a large project against the ignore rules takes seconds, so only those on the map are.
  for (;;) {
    const map = await mapOf(
      graph,
      all.filter(({ path }) => !ignored.has(path)),
      wanted,
      [...ignored].join('\n'),
    );
    const shown = pathsOn(map);
    const allowed = await allowedPaths(shown);
    if (shown.every((path) => allowed.has(path))) return map;
    const allAllowed = await allowedPaths(all.map(({ path }) => path));
    const before = ignored.size;
    for (const { path } of all) if (!allAllowed.has(path)) ignored.add(path);
    if (ignored.size === before) return withoutIgnored(map, allowed);
  }
}

const pathsOn = ({ parts, dependencies, entryPoints, readingOrder }: ProjectMap) => [
  ...parts.flatMap(({ files, docs, tests }) => [...files, ...docs, ...tests]),
  ...[
    ...parts.flatMap(({ symbols }) => symbols),
    ...dependencies.flatMap(({ proofs }) => proofs),
    ...entryPoints,
    ...readingOrder,
  ].map(({ path }) => path),
];

/** Docs and tests are found in the whole catalog, so they can be ignored ones although the code is not. */
function withoutIgnored(map: ProjectMap, allowed: Set<string>): ProjectMap {
  const kept = (paths: string[]) => paths.filter((path) => allowed.has(path));
  return {
    ...map,
    parts: map.parts.map((part) => ({ ...part, docs: kept(part.docs), tests: kept(part.tests) })),
    readingOrder: map.readingOrder.filter(({ path }) => allowed.has(path)),
  };
}

async function mapOf(graph: CodeGraph, indexed: IndexedFile[], wanted: string, ignored: string): Promise<ProjectMap> {
  const cache = levelCache.get(graph)?.ignored === ignored ? levelCache.get(graph) : undefined;
  const cached = cache?.levels ?? new Map<string, Promise<Level>>();
  levelCache.set(graph, { ignored, levels: cached });
  const levelOf = (id: string, files: IndexedFile[]) => {
    const [only, second] = files;
    const level = cached.get(id) ?? (only && !second ? fileLevel(graph, only) : partsLevel(graph, files));
    cached.set(id, level);
    level.catch(() => cached.delete(id));
    return level;
  };

  const levels = [{ id: '', name: graph.rootName }];
  const empty = (notice: string) => ({
    levels,
    parts: [],
    dependencies: [],
    entryPoints: [],
    readingOrder: [],
    fingerprint: '',
    notices: [notice],
  });
  const code = indexed.filter(({ category, chunks }) => category === 'code' && chunks.length > 0);
  const mapped = orElse(code.filter(isMapped), code);
  if (mapped.length === 0) return empty(NO_CODE);
  let level = await levelOf('', mapped);
  const path = wanted.replace(/^\.(\/|$)/, '');
  if (!path) return { levels, ...level.map };

  const folder = path.replace(/\/?$/, '/');
  const isNamed = (file: IndexedFile) => file.path === path || file.path.startsWith(folder);
  const named = orElse(mapped.filter(isNamed), code.filter(isNamed));
  const inside = named.length > 0 ? named : mapped.filter((file) => file.path === path.replace(/\+\d+$/, ''));
  if (inside.length === 0)
    return empty(`No source code is indexed at "${wanted}". Give a folder or a file from the root, or a part's id.`);
  for (;;) {
    const { filesByPart, map } = level;
    const around = map.parts.find(({ id }) => {
      const files = new Set(filesByPart.get(id));
      return inside.every((file) => files.has(file));
    });
    const files = around && filesByPart.get(around.id);
    // If a group's files have changed since its id was made, the nearest level is shown instead.
    if (!files || (named.length === 0 && files.length === 1)) break;
    levels.push({ id: around.id, name: around.name });
    level = await levelOf(around.id, files);
    if (around.id === path || files.length === named.length) return { levels, ...level.map };
  }
  if (named.length === 0) return { levels, ...level.map };
  const id = named[0]?.path === path ? path : folder;
  return { levels: [...levels, { id, name: id }], ...(await levelOf(id, named)).map };
}

const orElse = <Item>(items: Item[], others: Item[]) => (items.length > 0 ? items : others);
