// A repository as one question sees it.
import fs from 'node:fs';
import path from 'node:path';
import type { Workspace } from '../../workspace/workspace';
import { GitError, type Git } from './git';

/**
 * The time limit for a question's walks. With the work that follows the last one, a question then takes under a second.
 */
const TIME_LIMIT_MS = 700;
/** A short history is worth waiting for on a slow or busy machine: its walks end soon. */
const SHORT_HISTORY = { commits: 5000, timeLimitMs: 10_000 };

export interface Folder {
  git: Git;
  workspace: Pick<Workspace, 'root' | 'allowed'>;
  /** The editor's, for files that are not Unicode. */
  encoding?: string;
}

export interface Repository extends Folder {
  head: string;
  /** From the top of the repository to the workspace's folder: empty, or ending in `/`. */
  prefix: string;
  /** The oldest commits of a shallow clone. They seem to add every file, since their parents are missing. */
  boundary: Set<string>;
  /** What a reader of the result should know. */
  notices: Set<string>;
  /** The output of a long command, as far as it got in the question's time. */
  walk(args: string[]): Promise<string>;
  /** Whether the question's time has run out. If so, it adds the notice that the search was cut short. */
  isOutOfTime(): boolean;
}

const CUT_SHORT =
  'The search of the history was cut short, so commits may be missing. Ask again in a moment, or name a file. On the command line, set CODECITE_HISTORY_SECONDS to wait longer.';
const SHALLOW = 'This is a shallow clone, so its older commits are missing. "git fetch --unshallow" gets them.';

/** Without a repository git is not called at all: on macOS that may open an installer. */
function isInRepository(folder: string): boolean {
  const parent = path.dirname(folder);
  return fs.existsSync(path.join(folder, '.git')) || (parent !== folder && isInRepository(parent));
}

/** Throws a `GitError` where there is no history. */
export async function openRepository(folder: Folder, signal?: AbortSignal): Promise<Repository> {
  const { git, workspace } = folder;
  const started = performance.now();
  if (!isInRepository(workspace.root)) throw new GitError('This folder is in no git repository, so it has no history.');
  const [places, head] = await Promise.all([
    git.text(['rev-parse', '--show-prefix', '--git-path', 'shallow']),
    commitNamed(git, 'HEAD'),
  ]);
  if (!head) throw new GitError('This repository has no commits yet, so it has no history.');
  const [prefix = '', shallowFile = ''] = places.split('\n');
  const shallow = await fs.promises.readFile(path.resolve(workspace.root, shallowFile), 'latin1').catch(() => '');
  const boundary = new Set(shallow.match(/\w+/g));
  const notices = new Set(boundary.size > 0 ? [SHALLOW] : []);

  let isTimeUp = false;
  const timeUp = timeLimit(git, head, started, signal).then(() => void (isTimeUp = true));
  return {
    ...folder,
    head,
    prefix,
    boundary,
    notices,
    async walk(args) {
      const { text, isCut } = await git.walk(args, timeUp);
      signal?.throwIfAborted();
      if (isCut) notices.add(CUT_SHORT);
      return text;
    },
    isOutOfTime() {
      if (isTimeUp) notices.add(CUT_SHORT);
      return isTimeUp;
    },
  };
}

/** Resolves when a question's time is up, or it is stopped. */
async function timeLimit(git: Git, head: string, started: number, signal?: AbortSignal): Promise<void> {
  const until = (ms: number) =>
    new Promise((resolve) => {
      setTimeout(resolve, Math.min(ms, 2 ** 30) - (performance.now() - started)).unref();
      signal?.addEventListener('abort', resolve);
    });
  const seconds = Number(process.env.CODECITE_HISTORY_SECONDS);
  if (seconds > 0) return void (await until(seconds * 1000));
  await until(TIME_LIMIT_MS * 0.7);
  const count = await git.textIfAny(['rev-list', '--count', `--max-count=${SHORT_HISTORY.commits}`, head, '--']);
  await until(Number(count) < SHORT_HISTORY.commits ? SHORT_HISTORY.timeLimitMs : TIME_LIMIT_MS);
}

/** The hash of the commit that a name, a hash or an expression such as `HEAD~2` stands for. */
export async function commitNamed(git: Git, name: string): Promise<string | undefined> {
  if (!/^[\p{L}\p{N}_@][\p{L}\p{N}_@{}./~^+-]*$/u.test(name)) return undefined;
  return (await git.textIfAny(['rev-parse', '--verify', '--quiet', `${name}^{commit}`])).trim() || undefined;
}

/** The pathspec arguments that limit a command to these paths, or else to the workspace's folder. */
export function pathspecArgs({ prefix }: Repository, paths: string[] = []): string[] {
  return ['--', ...(paths.length > 0 ? paths.map((file) => `:(literal)${file}`) : prefix ? ['.'] : [])];
}

/**
 * Converts a path from the repository's root to one from the workspace's folder. Undefined if it is outside that
 * folder.
 */
export const toWorkspacePath = ({ prefix }: Repository, file: string) =>
  file.startsWith(prefix) ? file.slice(prefix.length) : undefined;
