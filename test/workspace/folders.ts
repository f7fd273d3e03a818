import { execFileSync } from 'node:child_process';
import { openWorkspace } from '../../src/workspace/folder';
import { readDocument } from '../../src/workspace/read';
import { DIST, makeFolder, writeFiles } from '../support/workspace';

export function write(root, files) {
  writeFiles(root, files);
  return root;
}

/** Files whose content does not matter. */
export const named = (...names) => Object.fromEntries(names.map((name) => [name, 'text\n']));

export function git(root, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd: root, encoding: 'utf8', stdio: 'pipe' });
}

export function repository(files = {}) {
  const root = makeFolder(files);
  git(root, 'init', '-q');
  return root;
}

export async function listed(root, options = {}) {
  return (await openWorkspace(root, options).list()).files.map((file) => file.path);
}

export const read = (name, content, options = {}) =>
  readDocument(makeFolder({ [name]: content }), name, { assets: DIST, ...options });

/** Gives each test of the suite an empty home folder, so that this machine's git settings play no part. */
export function withOwnHome() {
  const names = ['HOME', 'XDG_CONFIG_HOME', 'GIT_CONFIG_GLOBAL', 'GIT_CONFIG_NOSYSTEM', 'PATH'];
  let saved;
  beforeEach(() => {
    saved = { ...process.env };
    delete process.env.XDG_CONFIG_HOME;
    delete process.env.GIT_CONFIG_GLOBAL;
    Object.assign(process.env, { HOME: makeFolder(), GIT_CONFIG_NOSYSTEM: '1' });
  });
  afterEach(() => {
    for (const name of names) {
      if (name in saved) process.env[name] = saved[name];
      else delete process.env[name];
    }
  });
}
