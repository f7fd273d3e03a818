import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { openWorkspace } from '../../src/workspace/folder';
import { readDocument } from '../../src/workspace/read';

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-workspace-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

export const folder = (files = {}) => write(fs.mkdtempSync(path.join(scratch, 'folder-')), files);

/** Files whose content does not matter. */
export const named = (...names) => Object.fromEntries(names.map((name) => [name, 'text\n']));

export function git(root, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd: root, encoding: 'utf8', stdio: 'pipe' });
}

export function repository(files = {}) {
  const root = folder(files);
  git(root, 'init', '-q');
  return root;
}

export async function listed(root, options = {}) {
  return (await openWorkspace(root, options).list()).files.map((file) => file.path);
}

export const read = (name, content, options = {}) => readDocument(folder({ [name]: content }), name, options);

/** Gives each test of the suite an empty home folder, so that this machine's git settings play no part. */
export function withOwnHome() {
  const names = ['HOME', 'XDG_CONFIG_HOME', 'GIT_CONFIG_GLOBAL', 'GIT_CONFIG_NOSYSTEM', 'PATH'];
  let saved;
  beforeEach(() => {
    saved = { ...process.env };
    delete process.env.XDG_CONFIG_HOME;
    delete process.env.GIT_CONFIG_GLOBAL;
    Object.assign(process.env, { HOME: folder(), GIT_CONFIG_NOSYSTEM: '1' });
  });
  afterEach(() => {
    for (const name of names) {
      if (name in saved) process.env[name] = saved[name];
      else delete process.env[name];
    }
  });
}
