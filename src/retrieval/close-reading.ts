/* eslint-disable */
// @ts-nocheck
import { definedIn, type StoredChunk } from '../store/records';
import { isStopWord, splitIdentifier, termOf, termsOf, termsOfToken, tokensOf } from '../text/words';
import { X, type Query } from './query';

const parts = (text) =>
  tokensOf(text)
    .flatMap(splitIdentifier)
    .filter((w) => !isStopWord(w))
    .map(termOf);
const KIND = {
  class: 1,
  interface: 1,
  type: 0.9,
  enum: 1,
  module: 0.6,
  function: 0.9,
  method: 0.7,
  macro: 0.7,
  constant: 0.6,
  variable: 0.5,
  section: 0.3,
};

export function closeSignals(
  query: Query,
  idfs: Map<string, number>,
  chunks: StoredChunk[],
  evidence,
): Record<string, number[]> {
  const seq = parts(query.text);
  const pairs = new Map();
  for (let i = 1; i < seq.length; i++)
    if (seq[i] !== seq[i - 1])
      pairs.set([seq[i - 1], seq[i]].sort().join(' '), Math.min(idfs.get(seq[i - 1]) ?? 0, idfs.get(seq[i]) ?? 0));
  const qw = tokensOf(query.text.toLowerCase());
  const grams = new Set();
  for (let i = 3; i < qw.length; i++) grams.add(qw.slice(i - 3, i + 1).join(' '));
  const out = { exact: [], nameFit: [], pairs: [], summary: [], verbatim: [], line: [], hasDef: [], typeFit: [] };
  for (const c of chunks) {
    const defs = definedIn(c);
    const text = c.searchText ?? c.text;
    let exact = 0;
    for (const n of evidence.definers) {
      let b = 0;
      for (const d of defs)
        if (d.name === n.name)
          b = Math.max(
            b,
            KIND[d.kind] *
              (d.declarationOnly ? 0.7 : 1) *
              (!n.qualifier
                ? 1
                : d.container.includes(n.qualifier) || c.file.path.toLowerCase().includes(n.qualifier.toLowerCase())
                  ? 1.5
                  : 0.6) *
              (1 + (X.ext ?? 0.1) * Math.log(1 + d.endLine - d.startLine)),
          );
      exact += (b * n.certainty) / new Set(n.postings.chunks.map((c) => c.file.id)).size ** (X.dp ?? 0.5) || 0;
    }
    out.exact.push(exact);
    let fit = 0,
      tfit = 0;
    for (const d of c.definitions) {
      const p = [...new Set(parts(d.name))];
      if (!p.length) continue;
      let s = 0,
        k = 0;
      for (const t of p)
        if (idfs.has(t)) {
          s += idfs.get(t);
          k++;
        }
      const v = s * (k / p.length) ** 2;
      if (defs.includes(d)) fit = Math.max(fit, v);
      if (KIND[d.kind] === 1) tfit = Math.max(tfit, v);
    }
    out.nameFit.push(fit);
    out.typeFit.push(tfit);
    out.hasDef.push(defs.length ? 1 : 0);
    const terms = termsOf(text).filter((t) => !isStopWord(t));
    const got = new Set();
    let ps = 0;
    for (let i = 0; i < terms.length; i++)
      if (idfs.has(terms[i]))
        for (let j = i + 1; j <= i + (X.win ?? 2) && j < terms.length; j++)
          if (idfs.has(terms[j])) {
            const k = [terms[i], terms[j]].sort().join(' ');
            if (pairs.has(k) && !got.has(k)) {
              got.add(k);
              ps += pairs.get(k);
            }
          }
    out.pairs.push(ps);
    const sum = (t) => [...new Set(termsOf(t))].reduce((s, t) => s + (idfs.get(t) ?? 0), 0);
    out.summary.push(sum(c.summary));
    out.line.push(Math.max(0, ...text.split('\n').map(sum)));
    const w = tokensOf(text.toLowerCase());
    const g = new Set();
    if (grams.size)
      for (let i = 3; i < w.length; i++) {
        const k = `${w[i - 3]} ${w[i - 2]} ${w[i - 1]} ${w[i]}`;
        if (grams.has(k)) g.add(k);
      }
    out.verbatim.push(Math.min(1, g.size / 4));
  }
  for (const [name, v] of Object.entries(out)) {
    const m = Math.max(name === 'verbatim' ? 1 : name === 'exact' && query.shape !== 'symbol' ? 1 : 1e-9, ...v);
    out[name] = v.map((x) => x / m);
  }
  return out;
}
