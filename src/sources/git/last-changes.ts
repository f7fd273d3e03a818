// The commits that last changed some lines, looking past those that only reformatted or moved them.
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Passage } from '../../text/passage';
import { changeAt, ON_DISK, type Change } from './changes';
import { headingOf, hunkPassages, MAX_DIFFS } from './documents';
import { lineBefore, patchesOf, type Patch } from './patches';
import { earlierPlaces, hasLetterOrDigit } from './reformatting';
import { toWorkspacePath, type Repository } from './repository';
import type { Lines } from './subject';

/** Lines of a file as it is in a commit. */
interface Version extends Lines {
  hash: string;
}

interface Cause {
  change: Change;
  patch: Patch;
  lines: number[];
}

const MAX_COMMITS = 5;
const MAX_COMMITS_SKIPPED = 8;

/** For each commit, its message and the hunks with the lines. The first file's commits come first, newest first. */
export async function lastChangesOf(repository: Repository, asked: Lines[]): Promise<Passage[][]> {
  const causes = await Promise.all(asked.map((lines) => causesOnDisk(repository, lines)));
  const time = ({ change }: Cause) => change.commit?.time ?? Number.MAX_SAFE_INTEGER;
  const all = causes.flatMap((own) => own.sort((a, b) => time(b) - time(a)));
  const revisions = [...new Set(all.map(({ change }) => change.revision))].slice(0, MAX_COMMITS);
  return revisions.map((revision) => {
    const own = all.filter(({ change }) => change.revision === revision);
    const files = own.filter((cause) => cause === own.find(({ patch }) => patch.file.path === cause.patch.file.path));
    return files.flatMap(({ change, patch }, at) => {
      const lines = new Set(own.flatMap((cause) => (cause.patch.file.path === patch.file.path ? cause.lines : [])));
      const hunks = hunkPassages(change, patch, ({ line, text }) => lines.has(line) && !text.startsWith(' '));
      return at === 0 ? [headingOf(change, patch), ...hunks] : hunks;
    });
  });
}

async function causesOnDisk(repository: Repository, { path: file, lines }: Lines): Promise<Cause[]> {
  const { git, head } = repository;
  const before = (await git.textIfAny(['rev-parse', '--verify', '--quiet', `${head}:./${file}`])).trim() || undefined;
  const [patch] = await patchesOf(repository, [{ path: file, before, after: ON_DISK }]);
  if (!patch) return [];
  const withContent = lines.filter((line) => hasLetterOrDigit(patch.after[line - 1] ?? ''));
  const earlier = earlierPlaces(patch, [patch]);
  const inHead = (line: number) => lineBefore(patch.edits, line) ?? earlier(line)?.line;
  const edited = withContent.filter((line) => !inHead(line));
  const committed = { hash: head, path: file, lines: withContent.flatMap((line) => inHead(line) ?? []) };
  const [causes, change] = await Promise.all([
    causesIn(repository, committed, 0),
    edited.length > 0 ? changeAt(repository, 'uncommitted', [file]) : undefined,
  ]);
  return change?.files.some((each) => each.path === file) ? [{ change, patch, lines: edited }, ...causes] : causes;
}

async function causesIn(repository: Repository, version: Version, depth: number): Promise<Cause[]> {
  if (version.lines.length === 0) return [];
  const blamed = (await blame(repository, version)).slice(0, MAX_COMMITS);
  return (await Promise.all(blamed.map((each) => causesBehind(repository, each, depth)))).flat();
}

/** The commit itself for the lines that it really changed, and earlier ones for the rest. */
async function causesBehind(
  repository: Repository,
  { hash, path: file, lines }: Version,
  depth: number,
): Promise<Cause[]> {
  const change = await changeAt(repository, hash, [file]);
  const [patch] = await patchesOf(repository, change?.files.filter((each) => each.path === file) ?? []);
  if (!change || !patch) return [];
  const parent = change.commit?.parent;
  if (!parent || depth === MAX_COMMITS_SKIPPED) return [{ change, patch, lines }];

  let earlier = earlierPlaces(patch, [patch]);
  if (!lines.every(earlier)) {
    const others = change.files.filter((each) => each.before && each.path !== file).slice(0, MAX_DIFFS);
    earlier = earlierPlaces(patch, [patch, ...(await patchesOf(repository, others))]);
  }
  const places = lines.flatMap((line) => earlier(line) ?? []);
  const older = [...new Set(places.map((place) => place.path))].map((origin) => {
    const moved = places.flatMap((place) => (place.path === origin ? place.line : []));
    return causesIn(repository, { hash: parent, path: origin, lines: moved }, depth + 1);
  });
  const own = lines.filter((line) => !earlier(line));
  return [...(own.length > 0 ? [{ change, patch, lines: own }] : []), ...(await Promise.all(older)).flat()];
}

/** The lines as they are in the commits that git blames for them, newest first. */
async function blame(repository: Repository, { hash, path: file, lines }: Version): Promise<Version[]> {
  const output = await repository.walk([
    ...['-c', 'core.quotePath=false', 'blame', '--incremental', '-w', '-M', '-C', '--no-textconv'],
    ...(await commitsToSkip(repository)),
    ...lines.map((line) => `-L${line},${line}`),
    ...[hash, '--', file],
  ]);
  const versions = new Map<string, Version>();
  const entries = output.matchAll(/^([\da-f]{40,}) (\d+) \d+ (\d+)\n(?:[^\n]*\n)*?filename ([^\n]*)\n/gm);
  for (const [, commit = '', first, count, name = ''] of entries) {
    // Git quotes a name that has a quote, a backslash or a control character.
    const origin = name.startsWith('"') ? file : toWorkspacePath(repository, name);
    if (!origin) continue;
    const version = versions.get(commit + origin) ?? { hash: commit, path: origin, lines: [] };
    version.lines.push(...Array.from({ length: Number(count) }, (_, at) => Number(first) + at));
    versions.set(commit + origin, version);
  }
  return [...versions.values()];
}

/**
 * The arguments that make blame skip the project's list of reformatting commits. A list named in git's config is not
 * used, because git fails if that file is missing.
 */
async function commitsToSkip({ workspace, prefix }: Repository): Promise<string[]> {
  const list = path.resolve(workspace.root, prefix.replace(/[^/]+/g, '..'), '.git-blame-ignore-revs');
  const isFile = (await fs.lstat(list).catch(() => undefined))?.isFile();
  const isValid =
    isFile && /^\s*(?:[\da-f]{40}\s+)*$/.test(`${await fs.readFile(list, 'latin1')}\n`.replace(/#.*/g, ''));
  return ['--no-ignore-revs-file', ...(isValid ? ['--ignore-revs-file', list] : [])];
}
