// Diffs are made here, from both texts, and not by git. No diff driver can then run, and a secret is masked by the whole
// file around it, as in the working tree.
import { diffArrays } from 'diff';
import { messageOf } from '../../text/errors';
import { SecretsOfText } from '../../text/mask';
import { decode } from '../../workspace/decode';
import { generatedFileReason } from '../../workspace/generated-files';
import { needsExtraction, readDocument } from '../../workspace/read';
import { secretByContent } from '../../workspace/secrets';
import { ON_DISK, type FileChange } from './changes';
import { PARTIAL_CLONE } from './git';
import type { Repository } from './repository';

/** A run of lines that were removed, and of those that took their place. Places count from 0, and exclude the end. */
export interface Edit {
  oldStart: number;
  oldEnd: number;
  start: number;
  end: number;
}

export interface Patch {
  file: FileChange;
  /** Not masked. */
  before: string[];
  after: string[];
  edits: Edit[];
}

export interface Row {
  /** The masked line after its `+`, `-` or space, or else a hunk's header. */
  text: string;
  /** Its line in the new file, from 1. For a removed line, that of the next. */
  line: number;
}

const LARGEST_BLOB = 1 << 20;
const MAX_BYTES = 16 << 20;
/** With more differing lines than this, comparing takes too long, and the whole range counts as rewritten. */
const MAX_EDITS = 1000;
const CONTEXT_LINES = 3;

/** The patches of the files whose old and new versions are both text that the index would accept. */
export async function patchesOf(repository: Repository, files: FileChange[]): Promise<Patch[]> {
  const texts = files.filter(({ path }) => !needsExtraction(path));
  const hashes = texts.flatMap(({ before, after }) => [before, after]);
  const blobs = await readBlobs(repository, [
    ...new Set(hashes.flatMap((hash) => (hash && hash !== ON_DISK ? hash : []))),
  ]);
  const linesAt = async (path: string, hash?: string) => {
    if (!hash) return [];
    const text = hash === ON_DISK ? await textOnDisk(repository, path) : textOf(repository, path, blobs.get(hash));
    return text === undefined ? undefined : linesOf(text);
  };
  const patches: Patch[] = [];
  for (const file of texts) {
    const [before, after] = [await linesAt(file.path, file.before), await linesAt(file.path, file.after)];
    if (before && after) patches.push(patchOf(file, before, after));
  }
  return patches;
}

function patchOf(file: FileChange, before: string[], after: string[]): Patch {
  let edits: Edit[] | undefined;
  return {
    file,
    before,
    after,
    get edits() {
      return (edits ??= editsBetween(before, after));
    },
  };
}

export const linesOf = (text: string) => (text ? text.replace(/\n$/, '').split('\n') : []);

export async function textOnDisk({ workspace, encoding }: Repository, path: string): Promise<string | undefined> {
  const reading = needsExtraction(path) ? undefined : await readDocument(workspace.root, path, { encoding });
  return reading?.outcome === 'read' && reading.document.text.length <= LARGEST_BLOB
    ? reading.document.text
    : undefined;
}

function textOf({ encoding }: Repository, path: string, bytes?: Buffer): string | undefined {
  const text = bytes && decode(bytes, encoding);
  if (text === undefined || text.startsWith('version https://git-lfs')) return undefined;
  return secretByContent(text) || generatedFileReason(path, text) ? undefined : text;
}

async function readBlobs({ git, notices }: Repository, all: string[]): Promise<Map<string, Buffer | undefined>> {
  const blobs = new Map(all.map((hash) => [hash, git.blobs.get(hash)]));
  const hashes = all.filter((hash) => !blobs.get(hash));
  const batch = (mode: string, names: string[]) =>
    git.bytes(['cat-file', mode], names.map((name) => `${name}\n`).join(''));
  if (hashes.length === 0) return blobs;
  const sizes = await batch('--batch-check', hashes).then(String, (error: unknown) => {
    if (messageOf(error) !== PARTIAL_CLONE) throw error;
    return ' missing';
  });
  if (sizes.includes(' missing')) notices.add(PARTIAL_CLONE);
  let left = MAX_BYTES;
  const small = [...sizes.matchAll(/^(\w+) blob (\d+)$/gm)]
    .map(([, hash = '', size]) => ({ hash, size: Number(size) }))
    .filter(({ size }) => size <= LARGEST_BLOB && (left -= size) >= 0);
  if (small.length === 0) return blobs;
  const output = await batch(
    '--batch',
    small.map(({ hash }) => hash),
  );
  let end = -1;
  for (const { hash, size } of small) {
    const start = output.indexOf('\n', end + 1) + 1;
    const bytes = Buffer.from(output.subarray(start, (end = start + size)));
    blobs.set(hash, bytes);
    git.blobs.set(hash, bytes);
  }
  return blobs;
}

export function editsBetween(before: string[], after: string[]): Edit[] {
  let [head, tail] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const whole = { oldStart: head, oldEnd: before.length - tail, start: head, end: after.length - tail };
  const [removed, added] = [before.slice(head, whole.oldEnd), after.slice(head, whole.end)];
  if (removed.length === 0 || added.length === 0) return removed.length + added.length > 0 ? [whole] : [];
  const runs = diffArrays(removed, added, { maxEditLength: MAX_EDITS });
  if (!runs) return [whole];
  const edits: Edit[] = [];
  let [oldAt, at] = [head, head];
  for (const run of runs) {
    const edit = { oldStart: oldAt, start: at };
    if (!run.added) oldAt += run.count;
    if (!run.removed) at += run.count;
    if (!run.added && !run.removed) continue;
    const last = edits.at(-1);
    if (last?.oldEnd === edit.oldStart && last.end === edit.start) Object.assign(last, { oldEnd: oldAt, end: at });
    else edits.push({ ...edit, oldEnd: oldAt, end: at });
  }
  return edits;
}

/** Where a line of the new text, from 1, stood in the old one. Undefined if it is new. */
export function lineBefore(edits: Edit[], line: number): number | undefined {
  const edit = edits.findLast(({ start }) => start < line);
  if (!edit) return line;
  return line > edit.end ? line - edit.end + edit.oldEnd : undefined;
}

/** The patch as the hunks of a unified diff. E-mail addresses are always masked: files such as AUTHORS hold the authors'. */
export function hunksOf({ file: { path }, before, after, edits }: Patch): Row[][] {
  const [oldLines, newLines] = [maskedLines(before, path), maskedLines(after, path)];
  const groups: Edit[][] = [];
  for (const edit of edits) {
    const group = groups.at(-1);
    if (group && edit.start - (group.at(-1)?.end ?? 0) <= 2 * CONTEXT_LINES) group.push(edit);
    else groups.push([edit]);
  }
  return groups.map((group) => {
    const rows: Row[] = [];
    const keep = (sign: string, from: number, to: number) =>
      newLines(from, to).forEach((text, at) => rows.push({ text: sign + text, line: from + at + 1 }));
    const { start = 0, oldStart = 0 } = group[0] ?? {};
    const lead = Math.min(CONTEXT_LINES, start);
    let done = start - lead;
    for (const edit of group) {
      keep(' ', done, edit.start);
      for (const text of oldLines(edit.oldStart, edit.oldEnd)) rows.push({ text: `-${text}`, line: edit.start + 1 });
      keep('+', edit.start, (done = edit.end));
    }
    keep(' ', done, done + CONTEXT_LINES);
    const span = (first: number, other: string) => {
      const count = rows.filter(({ text }) => !text.startsWith(other)).length;
      return `${first - lead + Math.sign(count)},${count}`;
    };
    return [{ text: `@@ -${span(oldStart, '+')} +${span(start, '-')} @@`, line: 0 }, ...rows];
  });
}

function maskedLines(lines: string[], path: string): (from: number, to: number) => string[] {
  const secrets = new SecretsOfText(lines.join('\n'), { path, personalData: true });
  return (from, to) => {
    const wanted = lines.slice(from, to);
    if (wanted.length === 0) return [];
    return secrets.maskExcerpt({ path, startLine: from + 1, text: wanted.join('\n') }).text.split('\n');
  };
}
