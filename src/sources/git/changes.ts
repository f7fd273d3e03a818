// Which files a commit, a range of commits or the working tree changes. Ignore rules are applied here, by path.
import { shortHash, shortLogOf, subjectOf, type Commit } from './commits';
import { GitError } from './git';
import { commitNamed, toWorkspacePath, pathspecArgs, type Repository } from './repository';

/** In the place of a blob's hash, for the file as it is on disk. */
export const ON_DISK = 'on disk';

export interface FileChange {
  path: string;
  /** Set for a file that was renamed. */
  oldPath?: string;
  /** The hashes of the blobs. A new file has none before, and a deleted one none after. */
  before?: string;
  after?: string;
}

export interface Change {
  /** As in a `HistoryPlace`. */
  revision: string;
  /** On one line. */
  title: string;
  /** The lines above each of its diffs: of a commit, its author, date and message. */
  heading: string[];
  files: FileChange[];
  /** The lines below its list of files. */
  remarks: string[];
  commit?: Commit;
}

/** Checking the ignore rules takes time, and no answer has room for more files than this. */
const MAX_FILES = 1000;
const MAX_COMMITS_LISTED = 50;

/** Undefined for a commit that is not in the repository. The `wanted` files are kept even beyond `MAX_FILES`. */
export async function changeAt(repository: Repository, revision: string, wanted: string[] = []) {
  if (revision === 'uncommitted' || revision === 'staged') return workingChange(repository, revision, wanted);
  if (revision.includes('..')) {
    const [base, head] = await Promise.all(revision.split('..').map((name) => commitNamed(repository.git, name)));
    return base && head ? rangeChange(repository, base, head, wanted) : undefined;
  }
  const [commit] = await shortLogOf(repository, ['-1', `${revision}^{commit}`, '--']).catch(() => []);
  return commit && commitChange(repository, commit, wanted);
}

/** A merge is compared with its first parent. */
export async function commitChange(repository: Repository, commit: Commit, wanted: string[] = []): Promise<Change> {
  const { hash, parent, author, date, message } = commit;
  const revision = shortHash(hash);
  const heading = [
    `Commit ${revision} by ${author} on ${date}`,
    ...message.split('\n').map((line) => line && `    ${line}`),
  ];
  const about = { revision, title: `${revision} ${subjectOf(commit)}`, heading, commit };
  if (repository.boundary.has(hash))
    return { ...about, files: [], remarks: ['What it changed is unknown: this shallow clone lacks its parent.'] };
  const files = await filesBetween(repository, parent ? [parent, hash] : ['--root', hash]);
  return { ...about, ...(await allowedOf(repository, files, wanted)) };
}

export async function rangeChange(
  repository: Repository,
  base: string,
  head: string,
  wanted: string[] = [],
): Promise<Change> {
  const revision = `${shortHash(base)}..${shortHash(head)}`;
  const [commits, all] = await Promise.all([
    shortLogOf(repository, [
      '--no-merges',
      `-${MAX_COMMITS_LISTED + 1}`,
      `${base}..${head}`,
      ...pathspecArgs(repository),
    ]),
    filesBetween(repository, [base, head]),
  ]);
  const { files, remarks } = await allowedOf(repository, all, wanted);
  const rows = commits.map((commit, at) =>
    at < MAX_COMMITS_LISTED ? `  ${shortHash(commit.hash)} ${commit.date} ${subjectOf(commit)}` : '  and older ones',
  );
  const title = `Changes from ${shortHash(base)} to ${shortHash(head)}`;
  return {
    revision,
    title,
    heading: [title],
    files,
    remarks: [...remarks, ...(rows.length > 0 ? ['Commits:', ...rows] : [])],
  };
}

async function filesBetween(repository: Repository, trees: string[]): Promise<FileChange[]> {
  const list = (renames: string) =>
    repository.git.text([
      ...['diff-tree', '-r', '-z', '--raw', '--no-commit-id', '--no-abbrev', '--relative', renames, '-l200'],
      ...['--no-ext-diff', '--no-textconv', ...trees, ...pathspecArgs(repository)],
    ]);
  // Detecting a rename with edits needs the files' contents, which a partial clone may lack.
  const fields = (await list('-M').catch(() => list('--no-renames'))).split('\0');
  const files: FileChange[] = [];
  for (let at = 0; at + 1 < fields.length;) {
    const [oldMode = '', mode = '', before = '', after = '', status = ''] = (fields[at++] ?? '').slice(1).split(' ');
    const oldPath = status.startsWith('R') ? fields[at++] : undefined;
    files.push({ path: fields[at++] ?? '', oldPath, before: blob(oldMode, before), after: blob(mode, after) });
  }
  return files;
}

/** A link or a submodule has no text of its own. */
const blob = (mode: string, hash: string) => (mode.startsWith('100') ? hash : undefined);

async function workingChange(
  repository: Repository,
  revision: 'uncommitted' | 'staged',
  wanted: string[],
): Promise<Change> {
  const isStaged = revision === 'staged';
  const status = [
    'status',
    '--porcelain=v2',
    '-z',
    '--no-renames',
    '--ignore-submodules=all',
    isStaged ? '-uno' : '-uall',
  ];
  const output = await repository.git.text([
    ...(await withoutFilters(repository)),
    ...status,
    ...pathspecArgs(repository),
  ]);
  const files = new Map<string, FileChange>();
  for (const row of output.split('\0')) {
    const file = fileInStatus(row, isStaged);
    const path = file && toWorkspacePath(repository, file.path);
    // A file that was taken out of git's index, but not deleted, has two rows.
    if (file && path) files.set(path, { ...file, path, before: file.before ?? files.get(path)?.before });
  }
  const title = isStaged ? 'Staged changes' : 'Uncommitted changes';
  return { revision, title, heading: [title], ...(await allowedOf(repository, [...files.values()], wanted)) };
}

function fileInStatus(row: string, isStaged: boolean): FileChange | undefined {
  const [type, ...fields] = row.split(' ');
  if (type === '?') return row.endsWith('/') ? undefined : { path: fields.join(' '), after: ON_DISK };
  if (type === 'u')
    return { path: fields.slice(9).join(' '), before: blob(fields[3] ?? '', fields[7] ?? ''), after: ON_DISK };
  const [states = '', , headMode = '', indexMode = '', diskMode = '', inHead = '', inIndex = '', ...name] = fields;
  if (type !== '1' || (isStaged && states.startsWith('.'))) return undefined;
  const after = isStaged ? blob(indexMode, inIndex) : blob(diskMode, ON_DISK);
  return { path: name.join(' '), before: blob(headMode, inHead), after };
}

/** To see whether a file has changed, git passes it through the filters that the config names. Each is turned off. */
async function withoutFilters({ git }: Repository): Promise<string[]> {
  const keys = (await git.text(['config', '-z', '--name-only', '--list'])).split('\0');
  const filters = new Set(keys.flatMap((key) => /^filter\..*\./s.exec(key) ?? []));
  if ([...filters].some((filter) => /[=\ufffd]/.test(filter)))
    throw new GitError('The working tree was not compared: git has a filter that cannot be turned off. Rename it.');
  const settings = ['clean=', 'smudge=', 'process=', 'required=false'];
  return [...filters].flatMap((filter) => settings.flatMap((setting) => ['-c', filter + setting]));
}

async function allowedOf({ workspace }: Repository, all: FileChange[], wanted: string[]) {
  const texts = all.filter(({ before, after }) => before ?? after);
  const judged = texts.filter(({ path }, at) => at < MAX_FILES || wanted.includes(path));
  const allowed = new Set(await workspace.allowed(judged.flatMap(({ path, oldPath }) => [path, oldPath ?? []].flat())));
  const files = judged
    .filter(({ path }) => allowed.has(path))
    .map((file) => (!file.oldPath || allowed.has(file.oldPath) ? file : { path: file.path, after: file.after }));
  const unseen = all.length - files.length;
  const why = texts.length > MAX_FILES ? 'ignored, secret, not text, or too many' : 'ignored, secret, or not text';
  return { files, remarks: unseen > 0 ? [`Other files, not shown because they are ${why}: ${unseen}`] : [] };
}
