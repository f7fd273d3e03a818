// The maps of several workspace folders as one. Its top level has a box for each folder.
import type { MapPart, ProjectMap } from './index';

const WORKSPACE = { id: '', name: 'Workspace' };

/** One folder's map, with the folder's prefix before each path and id. */
export function mapUnder(prefix: string, map: ProjectMap): ProjectMap {
  if (!prefix) return map;
  const moved = <Place extends { path: string }>(place: Place) => ({ ...place, path: prefix + place.path });
  const prefixed = (path: string) => prefix + path;
  return {
    levels: [WORKSPACE, ...map.levels.map(({ id, name }) => ({ id: prefixed(id), name: id ? name : prefix }))],
    parts: map.parts.map((part) => ({
      ...part,
      id: prefixed(part.id),
      place: moved(part.place),
      description: part.description && moved(part.description),
      files: part.files.map(prefixed),
      symbols: part.symbols.map(moved),
      docs: part.docs.map(prefixed),
      tests: part.tests.map(prefixed),
    })),
    dependencies: map.dependencies.map((each) => ({
      ...each,
      from: prefixed(each.from),
      to: prefixed(each.to),
      proofs: each.proofs.map(moved),
    })),
    entryPoints: map.entryPoints.map(moved),
    readingOrder: map.readingOrder.map(moved),
    fingerprint: map.fingerprint,
    notices: map.notices,
  };
}

/** `maps` are the folders' top levels, from `mapUnder`. */
export function workspaceMap(maps: ProjectMap[]): ProjectMap {
  const parts = maps.flatMap(({ levels, parts: inside, fingerprint }): MapPart[] => {
    const [first, level] = [inside[0], levels.at(-1)];
    if (!first || !level) return [];
    const total = (count: 'fileCount' | 'lineCount') => inside.reduce((sum, part) => sum + part[count], 0);
    const fileCount = first.kind === 'definition' ? 1 : total('fileCount');
    return [{ ...first, ...level, kind: 'folder', fileCount, lineCount: total('lineCount'), fingerprint }];
  });
  return {
    levels: [WORKSPACE],
    parts,
    dependencies: [],
    entryPoints: maps.flatMap(({ entryPoints }) => entryPoints.slice(0, 2)),
    readingOrder: maps.flatMap(({ readingOrder }) => readingOrder.slice(0, 2)),
    fingerprint: maps.map(({ fingerprint }) => fingerprint).join(''),
    notices: [
      parts.length > 0
        ? 'Each folder is indexed on its own, so no arrows join them. Open one for its map.'
        : 'No source code is indexed, so there is nothing to map.',
    ],
  };
}
