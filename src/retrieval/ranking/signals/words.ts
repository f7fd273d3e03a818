import type { Catalog } from '../../../store/catalog';
import type { Postings } from '../../../store/records';
import type { TermEvidence, WordEvidence } from '../evidence';
import { fileLookupOf } from '../file-lookup';
import { add, at, rarity, scoresFor, type Scores } from './scores';

/** LanceDB's BM25 gives a term rarity × tf × (K1 + 1) / (tf + K1) in a chunk of usual length. */
const K1 = 1.2;

function addPostings(scores: Scores, { ids, scores: found }: Postings, weight: number): void {
  for (let row = 0; row < ids.length; row++) add(scores, ids[row] ?? 0, weight * (found[row] ?? 0));
}

/** Adds to `counts` how often each file holds a term, read back from its chunks' scores. Returns those files' ids. */
function countByFile(counts: Scores, { ids, scores }: Postings, fileOfChunk: Uint32Array): number[] {
  const termRarity = rarity(ids.length, fileOfChunk.length);
  const files: number[] = [];
  for (let row = 0; row < ids.length; row++) {
    const file = fileOfChunk[ids[row] ?? 0] ?? 0;
    const saturation = Math.min(K1 + 0.9, (scores[row] ?? 0) / termRarity);
    if (counts[file] === 0) files.push(file);
    add(counts, file, (K1 * saturation) / (K1 + 1 - saturation));
  }
  return files;
}

/** BM25 with whole files as the documents. */
function wholeFileScores(terms: TermEvidence[], column: 'body' | 'names', catalog: Catalog): Scores {
  const { files, chunks } = catalog;
  const { chunkStarts, fileOfChunk } = fileLookupOf(catalog);
  const [scores, counts] = [scoresFor(files), scoresFor(files)];
  for (const { weight, [column]: postings } of terms) {
    const holders = countByFile(counts.fill(0), postings, fileOfChunk);
    const worth = (weight * (rarity(holders.length, files.length) + rarity(postings.chunks.length, chunks.length))) / 2;
    for (const id of holders) {
      const count = at(counts, id);
      const length = (((chunkStarts[id + 1] ?? 0) - (chunkStarts[id] ?? 0)) * files.length) / chunks.length;
      add(scores, id, (worth * count) / (count + K1 * (0.45 + 0.55 * length)));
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
