/* eslint-disable */
// @ts-nocheck
import type { Catalog } from '../store/catalog';
import type { StoredChunk } from '../store/records';
import type { Vectors } from '../store/vector-table';
import { closeSignals } from './close-reading';
import { keywordEvidence, neighboursOf } from './evidence';
import { fileTestOf } from './filters';
import { withPhrases } from './phrases';
import { X, type Query } from './query';
import { signalsOf } from './signals';
import { roleFactorsOf, weightsOf } from './weights';

export interface Sources {
  catalog: Catalog;
  meaning?: { vectors: Vectors; vector: Promise<Float32Array | undefined>; share: number };
  keywords: boolean;
}
export interface Hit {
  chunk: StoredChunk;
  score: number;
  signals: Record<string, number>;
  factor: number;
}
export interface Ranking {
  hits: Hit[];
  weights: Record<string, number>;
  rarities: Map<string, number>;
  weak: boolean;
  notices: string[];
}

export async function rank(query: Query, { catalog, meaning, keywords }: Sources, limit: number): Promise<Ranking> {
  const { test, problems } = fileTestOf(query.filters);
  const [words, neighbours] = await Promise.all([
    keywords ? keywordEvidence(query, catalog) : { terms: [], compounds: [], definers: [] },
    meaning?.vector.then((v) => (v ? neighboursOf(v, meaning.vectors, catalog, test) : [])) ?? [],
  ]);
  const evidence = { ...words, neighbours };
  const allowed = Uint8Array.from(catalog.files, (f) => (!test || test(f) ? 1 : 0));
  const s = signalsOf(query, evidence, catalog, allowed);
  const weights = weightsOf(query.shape, neighbours.length ? meaning.share : 0);
  const factors = roleFactorsOf(query);
  const score = new Float32Array(catalog.chunks.length);
  for (const [n, v] of Object.entries(s.chunk))
    if (weights[n]) for (let i = 0; i < v.length; i++) score[i] += weights[n] * v[i];
  const list = [];
  for (const f of catalog.files) {
    if (!allowed[f.id] || !f.chunks.length) continue;
    let fs = 0;
    for (const n in s.file) fs += (weights[n] ?? 0) * s.file[n][f.id];
    let own = f.chunks.filter((c) => score[c.id] > 0);
    if (!own.length && (s.file.fileName[f.id] || s.file.mentioned[f.id])) own = [f.chunks[0]];
    own
      .sort((a, b) => score[b.id] - score[a.id])
      .slice(0, 12)
      .forEach((c, k) => list.push([c, (score[c.id] + fs) * factors[f.role] * 0.9 ** k]));
  }
  const entries = list.sort((a, b) => b[1] - a[1]).map((x) => x[0]);
  const count = Math.max(X.cand ?? 100, limit * 3);
  const chunks = query.phrases.length ? await withPhrases(entries, query.phrases, catalog, count) : [];
  if (!chunks.length) chunks.push(...(await catalog.fetch(entries.slice(0, count))));
  const close = closeSignals(query, s.idfs, chunks, evidence);
  const hits = chunks
    .map((chunk, i) => {
      const signals = {};
      for (const n in s.chunk) signals[n] = s.chunk[n][chunk.id];
      for (const n in s.file) signals[n] = s.file[n][chunk.file.id];
      for (const n in close) signals[n] = close[n][i];
      let score = 0;
      for (const n in signals) score += signals[n] * (weights[n] ?? 0);
      const factor = factors[chunk.file.role];
      return { chunk, signals, factor, score: score * factor };
    })
    .sort((a, b) => b.score - a.score);
  return { hits, weights, rarities: s.idfs, weak: hits.length === 0, notices: problems };
}
