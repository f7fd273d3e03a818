import type { Call, Trail, TrailEntry } from '../../engine/index';
import type { Passage } from '../../text/passage';
import { startOf } from '../trail';
import type { CurrentFiles } from './current-files';
import { cutText, headOf, linesWithin } from './passages';

const DEFINITIONS = 3;
const USES = { files: 6, perFile: 2, linesBefore: 6, linesAfter: 3 };
const LONGEST_PASSAGE = 5000;
const LONGEST_LINE = 600;
const MAX_CALLS = 150;
const TRACE_DEPTH = 2;

/** What one lookup gives. */
export interface LookupResult {
  passages: Passage[];
  trail?: Trail;
  /** Such as that the symbol is unknown or ambiguous. */
  notices?: string[];
}

/** Reads the saved text first, since the index's line numbers refer to it, and then applies unsaved edits. */
async function readAll(places: Omit<Passage, 'text'>[], files: CurrentFiles): Promise<Passage[]> {
  const read = places.map(({ path, startLine, endLine }) => files.index.read(path, { startLine, endLine }));
  return files.withEdits((await Promise.all(read)).flatMap((passage) => (passage ? shortened(passage) : [])));
}

export function shortened(passage: Passage): Passage {
  return headOf(passage, LONGEST_PASSAGE);
}

export async function definitionsOf(name: string, files: CurrentFiles, signal: AbortSignal): Promise<Passage[]> {
  return readAll((await files.index.definitions(name, signal)).slice(0, DEFINITIONS), files);
}

export async function usesOf(name: string, files: CurrentFiles, signal: AbortSignal): Promise<Passage[]> {
  const references = await files.index.references(name, signal);
  const places = references.slice(0, USES.files).flatMap(({ path, uses }) =>
    // The last uses are taken, because the first one in a file is often its import.
    uses
      .filter(({ isOther }) => !isOther)
      .slice(-USES.perFile)
      .map(({ line }) => ({
        path,
        startLine: Math.max(1, line - USES.linesBefore),
        endLine: line + USES.linesAfter,
      })),
  );
  return readAll(places, files);
}

export type TrailRow = TrailEntry & { source: Passage };

/** Each entry with its line as it is now. One whose file can no longer be read is left out. */
export async function withLines(entries: TrailEntry[], files: CurrentFiles) {
  const paths = [...new Set(entries.map(({ path }) => path))];
  const saved = new Map(await Promise.all(paths.map(async (path) => [path, await files.index.read(path)] as const)));
  const rows: TrailRow[] = [];
  for (const entry of entries) {
    const file = saved.get(entry.path);
    if (!file || entry.line > file.endLine) continue;
    const line = linesWithin(file, { startLine: entry.line, endLine: entry.line });
    const [source] = await files.withEdits([{ ...line, text: cutText(line.text, LONGEST_LINE) }]);
    if (source) rows.push({ ...entry, line: source.startLine, source: { ...source, within: entry.symbol } });
  }
  return rows;
}

export function entryOf({
  path,
  line,
  caller,
  callee,
  certainty,
  inTest,
  depth = 1,
}: Call & { depth?: number }): TrailEntry {
  return {
    path,
    line,
    symbol: caller,
    callee,
    depth: depth - 1,
    inTest,
    ...(certainty === 'possible' && { isPossible: true }),
  };
}

/** Calls as a trail, with the line of each as a passage that can be cited. */
export async function lookupResultOf(
  about: Pick<Trail, 'kind' | 'subject'>,
  calls: (Call & { depth?: number })[],
  files: CurrentFiles,
): Promise<LookupResult> {
  const trail = startOf({ ...about, entries: calls.map(entryOf), omitted: 0 }, MAX_CALLS);
  const passages = (await withLines(trail.entries, files)).map(({ source }) => source);
  return { passages, trail: calls.length > 0 ? trail : undefined };
}

export async function callsOf(which: 'callers' | 'callees', symbol: string, files: CurrentFiles, signal: AbortSignal) {
  const { calls, symbols, notices } = await files.index[which](symbol, signal);
  const subject = (symbols.length === 1 && symbols[0]?.symbol) || symbol;
  return { ...(await lookupResultOf({ kind: which === 'callers' ? which : 'flow', subject }, calls, files)), notices };
}

/** The calls from a symbol onward, as deep as a reader can follow. */
export async function traceOf(symbol: string, files: CurrentFiles, signal: AbortSignal): Promise<LookupResult> {
  const { steps, symbols, notices } = await files.index.trace(symbol, { depth: TRACE_DEPTH }, signal);
  const subject = (symbols.length === 1 && symbols[0]?.symbol) || symbol;
  const endsHere = symbols.length === 1 && steps.length === 0 ? [`${subject} calls nothing in this project.`] : [];
  return { ...(await lookupResultOf({ kind: 'flow', subject }, steps, files)), notices: [...notices, ...endsHere] };
}
