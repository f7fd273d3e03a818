import { chooseEmbedder } from '../src/embedding/choose';
import type { Store } from '../src/store/store';
import { ASSETS } from './corpus';
import { median, timed } from './statistics';

/** How many of the flat scan's ten nearest vectors the index finds, and how long each takes. */
export async function recallOf(store: Store, queries: string[]) {
  const embedder = chooseEmbedder({ provider: 'bundled' }, { assets: ASSETS, threads: 1, lowPriority: false });
  const vectors = await store.vectorsOf(embedder.id).view();
  const [indexTimes, flatTimes]: number[][] = [[], []];
  let found = 0;
  for (const query of queries) {
    const vector = await embedder.embedQuery(query);
    let [near, exact]: { key: number }[][] = [[], []];
    indexTimes.push(await timed(async () => (near = await vectors.nearest(vector, 10))));
    flatTimes.push(await timed(async () => (exact = await vectors.nearest(vector, 10, { exact: true }))));
    found += exact.filter(({ key }) => near.some((other) => other.key === key)).length / exact.length;
  }
  await embedder.close();
  return { recall: found / queries.length, indexMs: median(indexTimes), flatMs: median(flatTimes) };
}
