// Finds the commit that added or removed a name or a file.
import type { Passage } from '../../text/passage';
import { commitChange, type Change } from './changes';
import { logOf } from './commits';
import { headingOf, hunkPassages, MAX_DIFFS, summaryOf } from './documents';
import type { Inquiry } from './inquiry';
import { patchesOf, type Patch } from './patches';
import { pathspecArgs, type Repository } from './repository';
import { roleOfFile } from './subject';

const MAX_FILES = 5;
const MAX_MOVES = 6;
/** Git also finds a name within a longer one, and in ignored files, so several of its commits are read. */
const MAX_TRIED = 8;

function patternOf(name: string): RegExp {
  const escaped = name.replace(/[^\p{L}\p{N}_]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`${/^\w/.test(name) ? '\\b' : ''}${escaped}${/\w$/.test(name) ? '\\b' : ''}`, 'u');
}

/** The message, and the first hunk in which a line with the name has this sign. Source is shown before docs. */
function shownIn(change: Change, patches: Patch[], sign: '+' | '-', name: RegExp): Passage[] {
  const isSource = ({ file }: Patch) => Number(roleOfFile(file.path) === 'source');
  for (const patch of patches.toSorted((a, b) => isSource(b) - isSource(a))) {
    const lines = sign === '+' ? patch.after : patch.before;
    if (!lines.some((line) => name.test(line))) continue;
    const [hunk] = hunkPassages(change, patch, ({ text }) => text.startsWith(sign) && name.test(text));
    if (hunk) return [headingOf(change, patch), hunk];
  }
  return [];
}

const patchesIn = (repository: Repository, { files }: Change, first: string[] = []) =>
  patchesOf(
    repository,
    files.filter(({ path }, at) => at < MAX_DIFFS || first.includes(path)),
  );

/**
 * Finds the commit that added a name. The files that have the name now are searched first, which is many times faster
 * than searching all files.
 */
export async function arrivalOfName({ repository, code }: Inquiry, written: string): Promise<Passage[]> {
  const [definition] = await code.definitions(written);
  const name = definition?.name ?? written;
  const pattern = patternOf(name);
  const matches = definition
    ? [definition]
    : (await code.search(name)).results.filter(({ text }) => pattern.test(text));
  let paths = [...new Set(matches.map(({ path }) => path))].slice(0, MAX_FILES);
  let [from, found]: [string | undefined, Passage[]] = [repository.head, []];
  for (let moves = 0; from && moves < MAX_MOVES; moves++) {
    const commits = await logOf(repository, [`-S${name}`, from, ...pathspecArgs(repository, paths)]);
    from = undefined;
    for (const commit of commits.toReversed().slice(0, MAX_TRIED)) {
      if (repository.boundary.has(commit.hash)) return [];
      const change = await commitChange(repository, commit, paths);
      const patches = await patchesIn(repository, change, paths);
      const shown = shownIn(change, patches, '+', pattern);
      const count = (lines: string[]) => lines.filter((line) => pattern.test(line)).length;
      const origins = patches.filter(({ file, before, after }) => count(before) > (file.oldPath ? 0 : count(after)));
      if (shown.length + origins.length === 0) continue;
      if (shown.length > 0) found = shown;
      paths = origins.map(({ file }) => file.oldPath ?? file.path);
      if (paths.length > 0) from = commit.parent;
      break;
    }
  }
  return found;
}

export async function removalOfName({ repository }: Inquiry, written: string): Promise<Passage[]> {
  const name = /^\w+(?:\.|::)(\w+)$/.exec(written)?.[1] ?? written;
  // One at a time: to find a second commit, git may have to read the whole history.
  for (let tried = 0, from: string | undefined = repository.head; from && tried < MAX_TRIED; tried++) {
    const [commit] = await logOf(repository, [`-S${name}`, '-1', from, ...pathspecArgs(repository)]);
    if (!commit) break;
    const change = await commitChange(repository, commit);
    const shown = shownIn(change, await patchesIn(repository, change), '-', patternOf(name));
    if (shown.length > 0) return shown;
    from = commit.parent;
  }
  return [];
}

/** `written` is a path, or the end of one that is no longer there. Renames are followed. */
export async function arrivalOfFile(inquiry: Inquiry, written: string, kind: 'arrival' | 'removal', isThere: boolean) {
  const { repository } = inquiry;
  const scope = isThere ? pathspecArgs(repository, [written]) : ['--', `:(glob)**/${written}`];
  let [from, file]: [string | undefined, string] = [repository.head, written];
  for (let moves = 0; from && moves < MAX_MOVES; moves++) {
    const filter = ['--no-renames', `--diff-filter=${kind === 'arrival' ? 'A' : 'D'}`];
    const commits = await logOf(repository, [
      ...filter,
      from,
      ...(moves > 0 ? pathspecArgs(repository, [file]) : scope),
    ]);
    const commit = commits.at(kind === 'arrival' ? -1 : 0);
    if (!commit) break;
    const change = await commitChange(repository, commit, [file]);
    const isMeant = (path = '') => `/${path}/`.includes(`/${file}/`);
    const meant = change.files.find(({ path, oldPath }) => isMeant(path) || isMeant(oldPath));
    if (!meant) break;
    if (kind === 'arrival' && meant.oldPath && meant.path === file) {
      [from, file] = [commit.parent, meant.oldPath];
      continue;
    }
    const [patch] = await patchesOf(repository, [meant]);
    return [summaryOf(change), ...(patch ? hunkPassages(change, patch).slice(0, 1) : [])];
  }
  return [];
}
