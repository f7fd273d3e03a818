/* eslint-disable */
// @ts-nocheck
import type { Catalog } from '../store/catalog';
import { splitIdentifier } from '../text/words';
import type { Evidence } from './evidence';
import { X, type Query } from './query';
import { moduleOf, moduleTerm, surveyOf } from './survey';

export const rarity = (count: number, total: number) => Math.log(1 + (total - count + 0.5) / (count + 0.5));

export function signalsOf(query: Query, evidence: Evidence, catalog: Catalog, allowed: Uint8Array) {
  const { chunks, files } = catalog;
  const N = chunks.length,
    F = files.length;
  const survey = surveyOf(catalog);
  const C = () => new Float32Array(N),
    Fi = () => new Float32Array(F);
  const chunk = {
    body: C(),
    coverage: C(),
    names: C(),
    compound: C(),
    compoundName: C(),
    defines: C(),
    vector: C(),
    frame: C(),
  };
  const file = {
    file: Fi(),
    fileNames: Fi(),
    fileName: Fi(),
    fileNameWhole: Fi(),
    folder: Fi(),
    mentioned: Fi(),
    fileVector: Fi(),
    fileBest: Fi(),
    fileDefines: Fi(),
    fileCompound: Fi(),
    size: Fi(),
    imported: Fi(),
    top3: Fi(),
    density: Fi(),
  };
  const idfs = new Map<string, number>();
  const avg = N / F;
  const K = X.K ?? 1.5,
    B = X.B ?? 0.6;
  for (const [list, body, names, whole] of [
    [evidence.terms, chunk.body, chunk.names, file.file],
    [evidence.compounds, chunk.compound, chunk.compoundName, file.fileCompound],
  ])
    for (const t of list) {
      const base = rarity(t.body.chunks.length, N);
      const tf = Fi(),
        cnt = Fi();
      let fdf = 0;
      t.body.chunks.forEach((c, i) => {
        const s = Math.min(2.1, t.body.scores[i] / base);
        if (!tf[c.file.id]) fdf++;
        tf[c.file.id] += (1.2 * s) / (2.2 - s);
        cnt[c.file.id]++;
      });
      const fidf = rarity(fdf, F);
      const idf = base * (1 - (X.fi ?? 0)) + fidf * (X.fi ?? 0);
      idfs.set(t.term, t.body.chunks.length ? idf * t.weight : 0);
      t.body.chunks.forEach((c, i) => {
        body[c.id] += (t.weight * idf * t.body.scores[i]) / base;
        if (list === evidence.terms) chunk.coverage[c.id] += t.weight * idf;
      });
      const ff = fidf * (X.ff ?? 0.5) + base * (1 - (X.ff ?? 0.5));
      for (let f = 0; f < F; f++)
        if (tf[f]) {
          whole[f] += (t.weight * ff * tf[f]) / (tf[f] + K * (1 - B + (B * files[f].chunks.length) / avg));
          if (list === evidence.terms)
            file.density[f] += t.weight * ff * Math.sqrt(cnt[f] / (files[f].chunks.length + 2));
        }
      const nb = rarity(t.names.chunks.length, N);
      const best = Fi();
      const nidf = nb * (X.ni ?? 0.5) + idf * (1 - (X.ni ?? 0.5));
      t.names.chunks.forEach((c, i) => {
        const s = (t.weight * nidf * t.names.scores[i]) / nb;
        names[c.id] += s;
        best[c.file.id] += 1;
      });
      if (list === evidence.terms)
        for (let f = 0; f < F; f++)
          if (best[f])
            file.fileNames[f] +=
              (t.weight * nidf * best[f]) / (best[f] + (X.nk ?? 1) * (0.5 + (0.5 * files[f].chunks.length) / avg));
    }
  // path
  const all = [...evidence.terms, ...evidence.compounds];
  const memo = new Map();
  const match = (p) => {
    let m = memo.get(p);
    if (m) return m;
    m = [];
    all.forEach((t, i) => {
      if (t.term === p) m.push([i, 1]);
      else if (
        i < evidence.terms.length &&
        Math.min(p.length, t.term.length) >= 3 &&
        (t.term.startsWith(p) || (t.term.length >= 4 && (p.startsWith(t.term) || p.endsWith(t.term))))
      )
        m.push([i, X.pre ?? 0.6]);
    });
    memo.set(p, m);
    return m;
  };
  for (const [lists, out] of [
    [survey.nameTerms, file.fileName],
    [survey.folderTerms, file.folder],
  ]) {
    const df = new Float32Array(all.length);
    const hits = [];
    lists.forEach((terms, f) => {
      let h;
      for (const p of terms)
        for (const [i, s] of match(p)) {
          h ??= new Map();
          h.set(i, Math.max(h.get(i) ?? 0, s));
        }
      if (h) {
        hits.push([f, h]);
        for (const i of h.keys()) df[i]++;
      }
    });
    for (const [f, h] of hits) {
      for (const [i, s] of h)
        out[f] +=
          s *
          all[i].weight *
          (rarity(df[i], F) * (X.pi ?? 0.5) + (1 - (X.pi ?? 0.5)) * rarity(all[i].body.chunks.length || 1, N));
      if (out === file.fileName) {
        const terms = lists[f];
        const parts = terms.length > 2 ? terms.slice(0, -1) : terms;
        let cov = 0;
        for (const p of parts) cov += Math.max(0, ...match(p).map((m) => m[1]));
        cov /= parts.length;
        if (match(terms.at(-1)).some((m) => m[1] === 1) && terms.length > 2) cov = 1;
        file.fileNameWhole[f] = out[f] * cov * cov;
      }
    }
  }
  for (const d of evidence.definers) {
    const fs = new Set(d.postings.chunks.map((c) => c.file.id));
    const s = d.certainty / fs.size ** (X.dp ?? 0.5);
    for (const c of d.postings.chunks) chunk.defines[c.id] += s;
    for (const f of fs) file.fileDefines[f] += s;
  }
  query.places.forEach(({ path, line }, at) => {
    const dotted = path.replaceAll('.', '/');
    const spellings = [moduleOf(path), dotted, dotted.replace(/\/[^/]+$/, ''), dotted.replace(/\/[^/]+\/[^/]+$/, '')];
    for (const [n, spelling] of spellings.entries()) {
      const parts = spelling.toLowerCase().split('/').reverse();
      let best = 0,
        found = [];
      for (const f of survey.filesByModule.get(moduleTerm(spelling)) ?? []) {
        const exact = n === 0 && f.path.toLowerCase().endsWith(path.slice(path.lastIndexOf('.')).toLowerCase());
        if (n === 0 && !exact && !path.includes('/')) continue;
        const own = moduleOf(f.path).toLowerCase().split('/').reverse();
        let k = 0;
        while (k < own.length && own[k] === parts[k]) k++;
        if (k === 0 || (k < 2 && !exact)) continue;
        if (exact) k += 0.5;
        if (k > best) {
          best = k;
          found = [];
        }
        if (k === best) found.push(f);
      }
      for (const f of found) {
        file.mentioned[f.id] = Math.max(file.mentioned[f.id], 1 / found.length);
        if (line) for (const c of f.chunks) if (c.startLine <= line && line <= c.endLine) chunk.frame[c.id] = 1;
      }
      if (found.length) break;
    }
  });
  const near = evidence.neighbours.flatMap((n) =>
    (survey.chunksByKey.get(n.key) ?? []).filter((c) => allowed[c.file.id]).map((c) => [c, n.similarity]),
  );
  if (near.length) {
    const floor = near[Math.min(near.length - 1, X.floor ?? 300)][1] - 1e-4;
    const seen = Fi();
    for (const [c, s] of near) {
      const v = Math.max(0, s - floor);
      chunk.vector[c.id] = v;
      const k = seen[c.file.id]++;
      if (k === 0) file.fileBest[c.file.id] = v;
      if (k < 3) file.fileVector[c.file.id] += v;
    }
  }
  for (const f of files) {
    let a = 0,
      b = 0,
      c = 0;
    for (const ch of f.chunks) {
      const v = chunk.body[ch.id];
      if (v > a) [a, b, c] = [v, a, b];
      else if (v > b) [b, c] = [v, b];
      else if (v > c) c = v;
    }
    file.top3[f.id] = a + b + c;
    file.size[f.id] = Math.log(1 + f.chunks.length);
    file.imported[f.id] = Math.log(1 + survey.importers[f.id]);
  }
  for (const [name, v] of Object.entries(chunk)) {
    let m = /efines/.test(name) ? 1 : 0;
    for (let i = 0; i < N; i++) if (v[i] > m && allowed[chunks[i].file.id]) m = v[i];
    if (m) for (let i = 0; i < N; i++) v[i] /= m;
  }
  for (const [name, v] of Object.entries(file)) {
    let m = /efines|mentioned/.test(name) ? 1 : 0;
    for (let i = 0; i < F; i++) if (v[i] > m && allowed[i]) m = v[i];
    if (m) for (let i = 0; i < F; i++) v[i] /= m;
  }
  return { chunk, file, idfs };
}
