// The first cut of some files into parts, by their folders and sizes alone.
import { addTo } from '../../graph/source-file';
import type { IndexedFile } from '../../store/records';

/** Files that may become one box. `loose` are those that lie directly in a folder that also has other parts. */
export interface Cluster {
  kind: 'folder' | 'loose' | 'file' | 'group' | 'rest';
  /** Of the folder, with its last slash, or of the leading file. */
  path: string;
  files: IndexedFile[];
}

/**
 * A folder is split, the largest first, if it has more than `always` of the code, or more than `whileFew` while there
 * are few parts.
 */
const SPLIT_SHARE = { always: 0.55, whileFew: 0.2 };
const FEW_PARTS = 7;
/** A part below this share does not count towards `FEW_PARTS`. */
const NEGLIGIBLE_SHARE = 0.02;
/**
 * Loose files each get a box if together they are more than `always` of the code, or more than `whileRoomy` while there
 * is room for more boxes.
 */
const FLAT_SHARE = { always: 0.4, whileRoomy: 0.25 };
const ROOMY_PARTS = 9;

export const sizeOf = (files: IndexedFile[]) => files.reduce((size, { chunks }) => size + chunks.length, 0);

/** The deepest folder that holds all the paths, with its last slash. */
export function commonFolder(paths: string[]): string {
  let folder = paths[0]?.replace(/[^/]*$/, '') ?? '';
  for (const path of paths) while (!path.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, '');
  return folder;
}

export function cutByFolders(files: IndexedFile[]): Cluster[] {
  const total = sizeOf(files);
  const share = (cluster: Cluster) => sizeOf(cluster.files) / total;
  let clusters = splitCluster(folderOf(files));
  for (;;) {
    const areFew = clusters.filter((cluster) => share(cluster) >= NEGLIGIBLE_SHARE).length < FEW_PARTS;
    const isTooLarge = (cluster: Cluster) => {
      if (cluster.files.length === 1) return false;
      if (cluster.kind === 'loose')
        return share(cluster) > (clusters.length < ROOMY_PARTS ? FLAT_SHARE.whileRoomy : FLAT_SHARE.always);
      if (isFlat(cluster)) return share(cluster) > SPLIT_SHARE.always;
      return share(cluster) > (areFew ? SPLIT_SHARE.whileFew : SPLIT_SHARE.always);
    };
    const [largest] = clusters.filter(isTooLarge).sort((a, b) => share(b) - share(a));
    if (!largest) return clusters;
    clusters = clusters.flatMap((cluster) => (cluster === largest ? splitCluster(cluster) : cluster));
  }
}

const isFlat = ({ path, files }: Cluster) => files.every((file) => !file.path.includes('/', path.length));

const fileOf = (file: IndexedFile): Cluster => ({ kind: 'file', path: file.path, files: [file] });

function folderOf(files: IndexedFile[], kind: 'folder' | 'loose' = 'folder'): Cluster {
  const [only, second] = files;
  return only && !second ? fileOf(only) : { kind, path: commonFolder(files.map(({ path }) => path)), files };
}

/** Its folders and its loose files, or each file if it has no folders. */
function splitCluster(cluster: Cluster): Cluster[] {
  if (isFlat(cluster)) return cluster.files.map(fileOf);
  const byFolder = new Map<string, IndexedFile[]>();
  for (const file of cluster.files)
    addTo(byFolder, file.path.slice(0, file.path.indexOf('/', cluster.path.length) + 1), file);
  return [...byFolder].map(([folder, files]) => folderOf(files, folder ? 'folder' : 'loose'));
}
