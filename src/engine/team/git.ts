import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const GIT_WITHIN_MS = 15 * 60_000;

/** What git prints. It never asks for a password. */
export async function git(folder: string, args: string[], signal?: AbortSignal): Promise<string> {
  const env = { ...process.env, GIT_TERMINAL_PROMPT: '0' };
  const options = { cwd: folder, env, signal, timeout: GIT_WITHIN_MS, windowsHide: true };
  return (await promisify(execFile)('git', args, options)).stdout.trim();
}

/**
 * Normalises a git address. The result is the same for all the ways of writing one repository's address, and without
 * credentials: `host/team/name`.
 */
export function originOf(address: string): string {
  return address
    .replace(/^[a-z][\w+]+:\/\/(?:.*@)?([^/:]*)(?::\d*)?/i, '$1')
    .replace(/^(?:[^/]*@)?([^/:]{2,}):\/?/, '$1/')
    .replace(/[?#].*/, '')
    .replace(/(\/?\.git)?\/*$/, '')
    .toLowerCase();
}

/** What git knows of a folder. All is empty outside a repository, and without git. */
export async function checkoutAt(folder: string) {
  const ask = (...args: string[]) => git(folder, args).catch(() => '');
  const [commit, inside, remotes] = await Promise.all([
    ask('rev-parse', '--verify', '--quiet', 'HEAD'),
    ask('rev-parse', '--show-prefix'),
    ask('config', '--get-regexp', String.raw`^remote\..*\.url$`),
  ]);
  const origins = remotes.split('\n').flatMap((line) => (line ? originOf(line.slice(line.indexOf(' ') + 1)) : []));
  /** `inside` is the folder's own path in the repository, as `path/`. */
  return { commit, inside, origins };
}
