import type { Catalog, Postings } from '../../../store/catalog';
import type { IndexedFile } from '../../../store/records';
import type { TermEvidence, WordEvidence } from '../evidence';
import { add, at, rarity, scoresFor, type Scores } from './scores';

/** LanceDB's BM25 gives a term rarity × tf × (K1 + 1) / (tf + K1) in a chunk of usual length. */
const K1 = 1.2;

function addPostings(scores: Scores, { chunks, scores: found }: Postings, weight: number): void {
  chunks.forEach(({ id }, row) => add(scores, id, weight * (found[row] ?? 0)));
}

/** Adds to `counts` how often each file holds a term, read back from its chunks' scores. Returns those files. */
function countByFile(counts: Scores, { chunks, scores }: Postings, total: number): IndexedFile[] {
  const termRarity = rarity(chunks.length, total);
  const files: IndexedFile[] = [];
  chunks.forEach(({ file }, row) => {
    const saturation = Math.min(K1 + 0.9, (scores[row] ?? 0) / termRarity);
    if (at(counts, file.id) === 0) files.push(file);
    add(counts, file.id, (K1 * saturation) / (K1 + 1 - saturation));
  });
  return files;
}

/** BM25 with whole files as the documents. */
function wholeFileScores(terms: TermEvidence[], column: 'body' | 'names', { files, chunks }: Catalog): Scores {
  const [scores, counts] = [scoresFor(files), scoresFor(files)];
  for (const { weight, [column]: postings } of terms) {
    const holders = countByFile(counts.fill(0), postings, chunks.length);
    const worth = (weight * (rarity(holders.length, files.length) + rarity(postings.chunks.length, chunks.length))) / 2;
    for (const file of holders) {
      const count = at(counts, file.id);
      const length = (file.chunks.length * files.length) / chunks.length;
      add(scores, file.id, (worth * count) / (count + K1 * (0.45 + 0.55 * length)));
    }
  }
  return scores;
}

/** A name that many files define says little about which is meant. */
export function definerWeight({ certainty, postings }: WordEvidence['definers'][number]): number {
  return certainty / Math.sqrt(new Set(postings.chunks.map(({ file }) => file)).size);
}

export function wordSignals({ terms, compounds, definers }: WordEvidence, catalog: Catalog) {
  const { chunks } = catalog;
  const chunk = {
    body: scoresFor(chunks),
    compound: scoresFor(chunks),
    defines: scoresFor(chunks),
  };
  for (const { weight, body } of terms) addPostings(chunk.body, body, weight);
  addPostings(chunk.compound, compounds.postings, 1);
  for (const definer of definers) {
    const worth = definerWeight(definer);
    for (const { id } of definer.postings.chunks) add(chunk.defines, id, worth);
  }
  const file = {
    fileBody: wholeFileScores(terms, 'body', catalog),
    fileNames: wholeFileScores(terms, 'names', catalog),
  };
  return { chunk, file };
}
