import type { Catalog } from '../../../store/catalog';
import type { IndexedFile } from '../../../store/records';
import { moduleOf, moduleTerm, fileLookupOf } from '../file-lookup';
import { add, scoresFor, type Scores } from './scores';

const LEADING_FILES = 4;
/** What a leading file uses explains it more often than what uses it. */
const IMPORTER_SHARE = 0.3;

/** Passes the leading files' scores on along their imports. `ranked` is best first. */
export function linkSignal(ranked: { file: IndexedFile; score: number }[], catalog: Catalog): Scores {
  const { modules, importers } = fileLookupOf(catalog);
  const links = scoresFor(catalog.files);
  for (const { file, score } of ranked.slice(0, LEADING_FILES)) {
    // Only a file close to the best passes much on.
    const lead = (score / (ranked[0]?.score || 1)) ** 4;
    const pass = (others: IndexedFile[], share: number) => {
      for (const other of others) if (other !== file) add(links, other.id, lead * share);
    };
    add(links, file.id, lead * (1 + IMPORTER_SHARE));
    for (const namesakes of file.imports.map((term) => modules.get(term) ?? [])) pass(namesakes, 1 / namesakes.length);
    pass(importers.get(moduleTerm(moduleOf(file.path))) ?? [], IMPORTER_SHARE);
  }
  return links;
}
