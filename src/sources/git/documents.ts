// A change as text that can be cited. `git:REVISION` is its heading, its files and their diffs, and `git:REVISION/FILE`
// the heading and one diff. A passage of a diff always has the second path, so that ignore rules can judge it again.
import type { Passage } from '../../text/passage';
import { historyPath, type HistoryPlace } from '../../text/source-paths';
import { changeAt, type Change, type FileChange } from './changes';
import { hunksOf, patchesOf, type Patch, type Row } from './patches';
import type { Repository } from './repository';

export const MAX_DIFFS = 40;
const MAX_FILES_LISTED = 60;
const LINES_AROUND = 6;

const onOneLine = (path: string) => path.replace(/\p{Cc}/gu, ' ');

function rowOf({ path, oldPath, before, after }: FileChange): string {
  if (oldPath) return `  renamed ${onOneLine(oldPath)} to ${onOneLine(path)}`;
  return `  ${!before ? 'added' : after ? 'changed' : 'deleted'} ${onOneLine(path)}`;
}

function summaryLines({ heading, files, remarks }: Change): string[] {
  const more = files.length - MAX_FILES_LISTED;
  const rows = [...files.slice(0, MAX_FILES_LISTED).map(rowOf), ...(more > 0 ? [`  and ${more} more`] : [])];
  const list = rows.length > 0 ? ['Files:', ...rows] : remarks.length > 0 ? [] : ['No file is changed.'];
  return [...heading, ...list, ...remarks];
}

const fileHeader = ({ path, oldPath = path, before, after }: FileChange) => [
  `--- ${before ? `a/${onOneLine(oldPath)}` : '/dev/null'}`,
  `+++ ${after ? `b/${onOneLine(path)}` : '/dev/null'}`,
];

const diffLines = (patch: Patch) => [
  '',
  ...fileHeader(patch.file),
  ...hunksOf(patch).flatMap((rows) => rows.map(({ text }) => text)),
];

export async function textAt(repository: Repository, { revision, file }: HistoryPlace): Promise<string | undefined> {
  const change = await changeAt(repository, revision, file ? [file] : []);
  if (!change) return undefined;
  const files = file ? change.files.filter(({ path }) => path === file) : change.files.slice(0, MAX_DIFFS);
  const patches = await patchesOf(repository, files);
  if (file && patches.length === 0) return undefined;
  return [...(file ? change.heading : summaryLines(change)), ...patches.flatMap(diffLines)].join('\n');
}

function passageOf(change: Change, file: string | undefined, startLine: number, lines: string[]): Passage {
  const path = historyPath({ revision: change.revision, file });
  return { path, startLine, endLine: startLine + lines.length - 1, text: lines.join('\n'), within: change.title };
}

/** The heading and the list of files. */
export const summaryOf = (change: Change) => passageOf(change, undefined, 1, summaryLines(change));

export const headingOf = (change: Change, { file }: Patch) => passageOf(change, file.path, 1, change.heading);

/** Each hunk as a passage. With `isWanted`, only the lines around the rows that it picks. */
export function hunkPassages(change: Change, patch: Patch, isWanted?: (row: Row) => boolean): Passage[] {
  let next = change.heading.length + fileHeader(patch.file).length + 2;
  return hunksOf(patch).flatMap((rows) => {
    const startLine = next;
    next += rows.length;
    const [first, last] = isWanted ? [rows.findIndex(isWanted), rows.findLastIndex(isWanted)] : [0, rows.length];
    if (first < 0) return [];
    const from = Math.max(0, first - LINES_AROUND);
    const lines = rows.slice(from, last + LINES_AROUND + 1).map(({ text }) => text);
    return passageOf(change, patch.file.path, startLine + from, lines);
  });
}
