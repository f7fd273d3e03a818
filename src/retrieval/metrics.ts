export interface Metrics {
  ndcg: number;
  mrr: number;
  precision: number;
  recall: number;
}

const gainAt = (rank: number) => 1 / Math.log2(rank + 2);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Judges the first `depth` results by file. A second result from a file uses a rank and earns nothing. */
export function metricsOf(paths: string[], relevant: string[], depth: number): Metrics {
  const found = paths.slice(0, depth);
  const wanted = [...new Set(relevant)];
  const ranks = wanted.map((path) => found.indexOf(path)).filter((rank) => rank >= 0);
  return {
    ndcg: sum(ranks.map(gainAt)) / sum(wanted.slice(0, depth).map((_, rank) => gainAt(rank))),
    mrr: 1 / (Math.min(...ranks) + 1),
    precision: ranks.length / depth,
    recall: ranks.length / wanted.length,
  };
}

export function meanMetrics(all: Metrics[]): Metrics {
  const mean = (name: keyof Metrics) => Number((sum(all.map((metrics) => metrics[name])) / all.length).toFixed(3));
  return { ndcg: mean('ndcg'), mrr: mean('mrr'), precision: mean('precision'), recall: mean('recall') };
}
