// Brings the parts down to a number that can be read at a glance.
import { termsOf } from '../../text/words';
import { sizeOf, type Cluster } from './folders';
import type { Link } from './links';

export const MAX_PARTS = 12;
/** A file with less affinity than this to every neighbour joins none of them, and goes to the `rest` part. */
const MIN_AFFINITY = 0.2;
/** The affinity that is added for names that start with the same word, as `cluster.c` and `cluster_legacy.c` do. */
const NAMESAKE_AFFINITY = 0.5;
/** The importance factor of a folder that nothing uses and that uses nothing, such as one of build scripts. */
const UNLINKED_IMPORTANCE = 0.3;
/** While the rest has this share of the code, a few more boxes are better than a larger rest. */
const LARGE_REST = { share: 0.2, maxParts: 15 };

const isOfFiles = ({ kind }: Cluster) => kind === 'file' || kind === 'group';
const folderAround = ({ path }: Cluster) => path.replace(/[^/]*$/, '');
const firstWord = ({ path }: Cluster) => termsOf(path.replace(/^.*\/|\.\w+$/g, ''))[0];

/**
 * Merges parts until few are left: the least important one joins the neighbour that it works with most closely, or else
 * the `rest` part. A trivial one goes to `rest` at once.
 */
export function grouped(given: Cluster[], links: Link[], isTrivial: (cluster: Cluster) => boolean): Cluster[] {
  const clusters = given
    .filter((cluster) => !isTrivial(cluster))
    .map((cluster) => ({ ...cluster, files: [...cluster.files] }));
  const ties = tiesBetween(clusters, links);
  const tiesOf = (cluster: Cluster) => ties.get(cluster) ?? new Map<Cluster, number>();
  const degree = (cluster: Cluster) => [...tiesOf(cluster).values()].reduce((sum, count) => sum + count, 0);
  // A file that many others work with is worth a box before a longer one that few do.
  const importanceAlone = (each: Cluster) =>
    sizeOf(each.files) * (1 + tiesOf(each).size) ** 0.25 * (Math.log(1 + degree(each)) || UNLINKED_IMPORTANCE);
  const importances = new Map(clusters.map((each) => [each, importanceAlone(each)]));
  const words = new Map(clusters.map((cluster) => [cluster, firstWord(cluster)]));
  const importanceOf = (cluster: Cluster) => importances.get(cluster) ?? 0;
  // Dividing by both degrees keeps a file that all others use from drawing them all in.
  const affinity = (one: Cluster, other: Cluster) => {
    const count = tiesOf(one).get(other) ?? 0;
    const byName = words.get(one) && words.get(one) === words.get(other) ? NAMESAKE_AFFINITY : 0;
    return byName + (count && count / (degree(one) ** 0.7 * degree(other) ** 0.3));
  };

  const rest = given.filter(isTrivial);
  clusters.sort((a, b) => importanceOf(b) - importanceOf(a));
  const sizeOfAll = (some: Cluster[]) => some.reduce((sum, { files }) => sum + sizeOf(files), 0);
  const largeRest = sizeOfAll(given) * LARGE_REST.share;
  while (clusters.length + Number(rest.length > 0) > (sizeOfAll(rest) > largeRest ? LARGE_REST.maxParts : MAX_PARTS)) {
    const least = clusters.pop() as Cluster;
    const neighbours = clusters.filter(
      (each) => isOfFiles(least) && isOfFiles(each) && folderAround(each) === folderAround(least),
    );
    const [best] = neighbours
      .map((cluster) => ({ cluster, affinity: affinity(least, cluster) }))
      .sort((a, b) => b.affinity - a.affinity);
    if (!best || best.affinity < MIN_AFFINITY) {
      rest.push(least);
      continue;
    }
    const host = best.cluster;
    const [leading, joining] = sizeOf(least.files) > sizeOf(host.files) ? [least, host] : [host, least];
    Object.assign(host, { kind: 'group', path: leading.path, files: [...leading.files, ...joining.files] });
    importances.set(host, importanceOf(host) + importanceOf(least));
    for (const [other, count] of tiesOf(least)) {
      tiesOf(other).delete(least);
      if (other !== host) addTie(ties, host, other, count);
    }
    clusters.sort((a, b) => importanceOf(b) - importanceOf(a));
  }
  const files = rest.toReversed().flatMap((cluster) => cluster.files);
  return files[0] ? [...clusters, { kind: 'rest', path: files[0].path, files }] : clusters;
}

type Ties = Map<Cluster, Map<Cluster, number>>;

/** How many different names each two parts use of each other. */
function tiesBetween(clusters: Cluster[], links: Link[]): Ties {
  const byPath = new Map(clusters.flatMap((cluster) => cluster.files.map(({ path }) => [path, cluster] as const)));
  const ties: Ties = new Map();
  for (const link of links) {
    const [from, to] = [byPath.get(link.from.path), byPath.get(link.to)];
    if (from && to && from !== to) addTie(ties, from, to, 1);
  }
  return ties;
}

function addTie(ties: Ties, one: Cluster, other: Cluster, count: number): void {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ] as const) {
    const counts = ties.get(from) ?? new Map<Cluster, number>();
    ties.set(from, counts.set(to, (counts.get(to) ?? 0) + count));
  }
}
