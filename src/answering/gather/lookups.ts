import type { Passage } from '../../text/passage';
import type { CurrentFiles } from './current-files';
import { headOf } from './passages';

const DEFINITIONS = 3;
const USES = { files: 6, perFile: 2, linesBefore: 6, linesAfter: 3 };
const LONGEST_READING = 5000;

/** Reads saved lines, since that is what the index counts, and then brings the edits in. */
async function readAll(places: Omit<Passage, 'text'>[], files: CurrentFiles): Promise<Passage[]> {
  const read = places.map(({ path, startLine, endLine }) => files.index.read(path, { startLine, endLine }));
  return files.withEdits((await Promise.all(read)).flatMap((passage) => (passage ? shortened(passage) : [])));
}

export function shortened(passage: Passage): Passage {
  return headOf(passage, LONGEST_READING);
}

export async function definitionsOf(name: string, files: CurrentFiles, signal: AbortSignal): Promise<Passage[]> {
  return readAll((await files.index.definitions(name, signal)).slice(0, DEFINITIONS), files);
}

export async function usesOf(name: string, files: CurrentFiles, signal: AbortSignal): Promise<Passage[]> {
  const references = await files.index.references(name, signal);
  const places = references.slice(0, USES.files).flatMap(({ path, uses }) =>
    // The first use in a file is often its import.
    uses.slice(-USES.perFile).map(({ line }) => ({
      path,
      startLine: Math.max(1, line - USES.linesBefore),
      endLine: line + USES.linesAfter,
    })),
  );
  return readAll(places, files);
}
