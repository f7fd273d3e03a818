export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(values.length * share) - 1)] ?? NaN;

export const median = (values: number[]) => percentile(values, 0.5);

/** Up to `count` items in a random order that is the same on every run. */
export function sample<Item>(items: Item[], count: number): Item[] {
  let state = 1;
  const ranked = items.map((item) => ({ item, rank: (state = (state * 48271) % 0x7fffffff) }));
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ item }) => item);
}
