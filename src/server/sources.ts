// Brings a repository's files to this machine, and says which state they are in.
import fs from 'node:fs/promises';
import path from 'node:path';
import { checkoutAt, git, originOf } from '../engine/team/git';
import { withoutCredentials } from '../text/credentials';
import { codeOf, messageOf } from '../text/errors';
import { openWorkspace } from '../workspace/folder';
import { statIfThere } from '../workspace/stamp';
import { isGitAddress, type Source } from './config';
import { hashOf } from './tokens';

export interface Fetched {
  root: string;
  /** A value that changes whenever a file may have changed. */
  state: string;
  commit?: string;
  origin?: string;
}

/** The lock files that git leaves when it is killed. They are safe to delete, since nothing else uses this clone. */
const LOCKS = ['index.lock', 'shallow.lock', 'HEAD.lock', 'config.lock'];

const isBare = (folder: string) => ['HEAD', 'objects', 'refs'].every((name) => statIfThere(path.join(folder, name)));

/** The address is never stored in the clone, since it may hold a password. Unchanged files keep their stamps. */
async function fetchCommit({ source, branch = 'HEAD' }: Source, directory: string, signal: AbortSignal) {
  const origin = originOf(source);
  const root = path.join(directory, 'clone', /[\w-][\w.-]*$/.exec(origin)?.[0] ?? 'files');
  const run = (...args: string[]) => git(root, ['-c', 'core.hooksPath=/dev/null', ...args], signal);
  await fs.mkdir(root, { recursive: true });
  for (const lock of LOCKS) await fs.rm(path.join(root, '.git', lock), { force: true });
  try {
    await run('init', '--quiet');
    await run('fetch', '--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--', source, branch);
    await run('checkout', '--quiet', '--force', '--detach', 'FETCH_HEAD');
    await run('clean', '--quiet', '-ffdx');
    const commit = await run('rev-parse', 'HEAD');
    return { root, state: commit, commit, origin };
  } catch (error) {
    const gitMessage = (error as { stderr?: string }).stderr?.trim().split('\n')[0] || messageOf(error);
    const fault = codeOf(error) === 'ENOENT' ? 'git is not installed' : withoutCredentials(gitMessage, source);
    throw new Error(`It could not be fetched (${fault}). Check its source, its branch and git's credentials.`, {
      cause: error,
    });
  }
}

async function lookAtFolder(root: string): Promise<Fetched> {
  const { files } = await openWorkspace(root).list();
  const { commit, inside, origins } = await checkoutAt(root);
  const stamps = files.map(({ path, stamp }) => `${path} ${stamp}`).sort();
  const state = hashOf([commit, ...stamps].join('\n'));
  // A subfolder of a repository gets no origin, because it is not the same tree that a client has checked out.
  return { root, state, commit: commit || undefined, origin: inside ? undefined : origins[0] };
}

/** A git source is cloned into `directory`. A folder is read where it lies, as it is. */
export function fetchSource(source: Source, directory: string, signal: AbortSignal): Promise<Fetched> {
  const isCloned = isGitAddress(source.source) || source.branch !== undefined || isBare(source.source);
  return isCloned ? fetchCommit(source, directory, signal) : lookAtFolder(source.source);
}
