import type { Catalog } from '../../../store/catalog';
import type { IndexedFile } from '../../../store/records';
import type { WordEvidence } from '../evidence';
import { fileLookupOf } from '../file-lookup';
import { add, at, rarity, scoresFor, type Scores } from './scores';

/** File names shorten and join words: `deser` for deserialization, `routergroup` for router. */
const PARTIAL_MATCH = 0.6;

function likeness(term: string, part: string, wholeOnly: boolean): number {
  if (term === part) return 1;
  if (wholeOnly || Math.min(term.length, part.length) < 3) return 0;
  return term.startsWith(part) || (term.length > 3 && (part.startsWith(term) || part.endsWith(term)))
    ? PARTIAL_MATCH
    : 0;
}

/** Scores files by the query's terms in one part of their path. `matched` is how well each term of a path was hit. */
function matchPaths({ terms, compounds }: WordEvidence, filesByTerm: Map<string, IndexedFile[]>, catalog: Catalog) {
  const scores = scoresFor(catalog.files);
  const matched = new Map<string, number>();
  const sought = [
    ...terms.map(({ term, weight, body }) => ({ term, weight, holders: body.chunks.length || 1, isCompound: false })),
    ...compounds.terms.map((term) => ({
      term,
      weight: 1,
      holders: compounds.postings.chunks.length || 1,
      isCompound: true,
    })),
  ];
  sought.forEach(({ term, weight, holders, isCompound }) => {
    const hits = new Map<IndexedFile, number>();
    for (const part of isCompound ? [term] : filesByTerm.keys()) {
      const match = likeness(term, part, isCompound);
      if (match === 0) continue;
      matched.set(part, Math.max(match, matched.get(part) ?? 0));
      for (const file of filesByTerm.get(part) ?? []) hits.set(file, Math.max(match, hits.get(file) ?? 0));
    }
    const worth = weight * (rarity(hits.size, catalog.files.length) + rarity(holders, catalog.chunks.length));
    for (const [{ id }, match] of hits) add(scores, id, worth * match);
  });
  return { scores, matched };
}

/** How much of a file's name the query covers: "status" names `status.h`, and only half of `status_payload.h`. */
function coveredShare(nameTerms: string[], matched: Map<string, number>): number {
  // A name of several words ends with the term for all of them joined.
  const joined = nameTerms.length > 2;
  if (joined && matched.get(nameTerms.at(-1) ?? '') === 1) return 1;
  const words = joined ? nameTerms.slice(0, -1) : nameTerms;
  return words.reduce((sum, word) => sum + (matched.get(word) ?? 0), 0) / words.length;
}

export function pathSignals(evidence: WordEvidence, catalog: Catalog): Record<'fileName' | 'folder', Scores> {
  const { nameTerms, filesByNameTerm, filesByFolderTerm } = fileLookupOf(catalog);
  const { scores, matched } = matchPaths(evidence, filesByNameTerm, catalog);
  nameTerms.forEach((terms, id) => {
    if (at(scores, id) > 0) scores[id] = at(scores, id) * coveredShare(terms, matched) ** 1.5;
  });
  return { fileName: scores, folder: matchPaths(evidence, filesByFolderTerm, catalog).scores };
}
