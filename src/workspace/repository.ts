import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { codeOf } from '../text/errors';
import { gitCall } from './git-call';
import { readPatterns, type Patterns } from './patterns';
import { StampedCache, statIfThere } from './stamp';

/** What git knows of a working tree, beyond its .gitignore files. */
export interface Repository {
  ignoreCase: boolean;
  /** `info/exclude`, then the user's global file. */
  excludes: Patterns[];
  /** Whether the file, or anything in the folder, is tracked. No ignore rule applies to a tracked file. */
  tracks(path: string): boolean;
  /** Absent where no files are checked out, as in the folder that holds a bare repository and its worktrees. */
  checkout?: Checkout;
}

/** A working tree, and the git folder that it shares with the repository's other working trees. */
export interface Checkout {
  top: string;
  commonDir: string;
}

const settingsCache = new StampedCache<Map<string, string>>();
const trackedCache = new StampedCache<Set<string>>();

/** The repository whose working tree starts at this folder, if one does. */
export function repositoryAt(folder: string): Repository | undefined {
  const gitDir = gitDirOf(folder);
  if (!gitDir) return undefined;
  const commonDir = path.resolve(gitDir, firstLine(path.join(gitDir, 'commondir')));
  const { ignoreCase, excludes } = configuredRules(folder, [
    path.join(commonDir, 'config'),
    path.join(gitDir, 'config.worktree'),
  ]);
  const own = readPatterns(path.join(commonDir, 'info', 'exclude'), ignoreCase);
  const fold = (name: string) => (ignoreCase ? name.toLowerCase() : name).normalize();
  let tracked: Set<string> | undefined;
  return {
    ignoreCase,
    excludes: own ? [own, ...excludes] : excludes,
    checkout: statIfThere(path.join(gitDir, 'index')) && { top: folder, commonDir },
    tracks(file) {
      tracked ??= trackedCache.get(`${ignoreCase}:${folder}`, [path.join(gitDir, 'index')], () =>
        withFolders(git(folder, ['ls-files', '-z']).map(fold)),
      );
      return tracked.has(fold(file));
    },
  };
}

/** For a folder outside any repository: the rules that a new one would start with. */
export function noRepository(folder: string): Repository {
  return { ...configuredRules(folder, []), tracks: () => false };
}

/** Whether `git worktree add` made this folder from the repository of one of the checkouts. */
export function isWorktreeOf(checkouts: Checkout[], folder: string): boolean {
  const gitDir = gitDirOf(folder);
  if (!gitDir || path.basename(path.dirname(gitDir)) !== 'worktrees') return false;
  const linkedTo = path.resolve(gitDir, '../..');
  return checkouts.some(({ top, commonDir }) => {
    if (realPath(linkedTo) === realPath(commonDir)) return true;
    // Git's links are absolute. In a repository that was moved, copied or mounted elsewhere, both name its old place.
    const oldDotGit = firstLine(path.join(commonDir, 'worktrees', path.basename(gitDir), 'gitdir'));
    const oldTop = path.resolve(folder, oldDotGit, '..', path.relative(folder, top));
    return oldDotGit !== '' && linkedTo === path.resolve(oldTop, path.relative(top, commonDir));
  });
}

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync.native(file) : file;
}

/** In a linked worktree or a submodule, `.git` is a file that names the real folder. */
function gitDirOf(folder: string): string | undefined {
  const dotGit = path.join(folder, '.git');
  const stats = statIfThere(dotGit);
  if (!stats) return undefined;
  return stats.isDirectory() ? dotGit : path.resolve(folder, firstLine(dotGit).replace(/^gitdir: /, '') || '.git');
}

function firstLine(file: string): string {
  return statIfThere(file)?.isFile() ? fs.readFileSync(file, 'utf8').replace(/[\r\n].*/s, '') : '';
}

function configuredRules(folder: string, ownConfigs: string[]): Pick<Repository, 'ignoreCase' | 'excludes'> {
  const home = process.env.HOME ?? os.homedir();
  const userDir = path.join(process.env.XDG_CONFIG_HOME || path.join(home, '.config'), 'git');
  const userConfigs = [process.env.GIT_CONFIG_GLOBAL ?? path.join(home, '.gitconfig'), path.join(userDir, 'config')];
  const configs = [...ownConfigs, ...userConfigs];
  const settings = settingsCache.get([folder, ...configs].join('\0'), configs, () =>
    // Where git was never set up, do not call it: on macOS that opens an installer.
    configs.some(statIfThere) ? readSettings(folder) : new Map<string, string>(),
  );
  const ignoreCase = /^(true|yes|on|1)$/i.test(settings.get('core.ignorecase') ?? '');
  const file = settings.get('core.excludesfile')?.replace(/^~(?=[/\\])/, () => home) ?? path.join(userDir, 'ignore');
  const global = readPatterns(path.resolve(folder, file), ignoreCase);
  return { ignoreCase, excludes: global ? [global] : [] };
}

function readSettings(folder: string): Map<string, string> {
  const rows = git(folder, ['config', '-z', '--get-regexp', '^core\\.(excludesfile|ignorecase)$']);
  return new Map(rows.map((row) => row.split('\n')).map(([key = '', value = 'true']) => [key, value]));
}

function withFolders(files: string[]): Set<string> {
  const paths = new Set<string>();
  for (let file of files) {
    while (file && !paths.has(file)) {
      paths.add(file);
      file = file.slice(0, Math.max(0, file.lastIndexOf('/')));
    }
  }
  return paths;
}

/** The NUL-separated output of git; none if git is missing or refuses the folder. */
function git(folder: string, args: string[]): string[] {
  const call = gitCall(folder, args);
  const { error, status, stdout } = spawnSync('git', call.args, {
    ...call.options,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: 30_000,
  });
  if (error && codeOf(error) !== 'ENOENT') throw error;
  return status === 0 ? stdout.split('\0').filter(Boolean) : [];
}
