import type { Index, Trail } from '../../engine/index';
import type { Passage } from '../../text/passage';

export async function allowedPassages(passages: Passage[], index: Index): Promise<Passage[]> {
  const allowed = new Set(await index.allowed([...new Set(passages.map(({ path }) => path))]));
  return passages.filter(({ path }) => allowed.has(path));
}

export async function allowedTrails(trails: Trail[], index: Index): Promise<Trail[]> {
  const paths = new Set(trails.flatMap(({ entries }) => entries.map(({ path }) => path)));
  const allowed = new Set(paths.size > 0 ? await index.allowed([...paths]) : []);
  return trails.map((trail) => ({ ...trail, entries: trail.entries.filter(({ path }) => allowed.has(path)) }));
}

/** A map has a line `path: symbols` for each file, below a line `In folder/` where a workspace has several folders. */
export async function allowedMap(map: string, index: Index): Promise<string> {
  let folder = '';
  const rows = map.split('\n').map((line) => {
    const end = line.lastIndexOf(': ');
    folder = /^In (.*\/)$/.exec(line)?.[1] ?? folder;
    return { line, path: end < 0 ? undefined : folder + line.slice(0, end) };
  });
  const allowed = new Set(await index.allowed(rows.flatMap(({ path }) => path ?? [])));
  return rows.flatMap(({ line, path }) => (!path || allowed.has(path) ? line : [])).join('\n');
}
