import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { makeFolder, writeFiles } from '../support/workspace';

export const AUTHOR = { name: 'Ada Byron', email: 'ada@engines.example' };

/** A new repository on the branch `main`. Each commit is a day later than the last, and `null` deletes a file. */
export function makeRepository(root = makeFolder()) {
  let day = 0;
  const run = (args, input = '') => {
    const date = new Date(Date.UTC(2024, 0, day, 12)).toISOString();
    const env = { ...process.env, GIT_CONFIG_GLOBAL: os.devNull, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date };
    const identity = ['-c', `user.name=${AUTHOR.name}`, '-c', `user.email=${AUTHOR.email}`];
    return execFileSync('git', ['-C', root, ...identity, ...args], {
      env,
      input,
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  };
  const git = (...args) => run(args);
  git('init', '-q', '-b', 'main');
  return {
    root,
    git,
    run,
    /** Returns the hash as a path has it. */
    commit(message, files) {
      for (const [name, text] of Object.entries(files)) {
        if (text === null) fs.rmSync(path.join(root, name));
        else writeFiles(root, { [name]: text });
      }
      day++;
      git('add', '-A', '-f');
      git('commit', '-q', '--allow-empty', '-m', message);
      return git('rev-parse', 'HEAD').slice(0, 10);
    },
  };
}

const SEND = 'def send(request):\n    return transport(request, timeout=TIMEOUT)\n';
const BACKOFF = 'def backoff(attempt):\n    return min(2 ** attempt, 60)\n';

/** A timeout that was raised, then reformatted and moved to another file; a function that moved; one that went. */
export function makeClient(root?) {
  const repository = makeRepository(root);
  const { commit } = repository;
  const client = (head, tail = '') => `${head}\n\n\n${SEND}${tail}`;
  const legacy = '\n\ndef legacy_login(user):\n    return user.name\n';
  const hashes = {
    first: commit('Start the client', {
      'client.py': client("TIMEOUT=30\nPOOL = dict(size=12, name='main')", legacy),
      'api.py': 'from client import send\n\n\ndef get(url):\n    return send(url)\n',
      'CHANGELOG.md': '# Changes\n\nThe last commit changed nothing that matters.\n',
    }),
    raised: commit(
      `Wait longer for the proxy\n\nIt drops idle links after 40 seconds.\n\nSigned-off-by: Bob <bob@laptop>\nReported by eve@corp.example and ${AUTHOR.email}`,
      {
        'client.py': client("TIMEOUT=45\nPOOL = dict(size=12, name='main')", legacy),
      },
    ),
    backoff: commit('Add retry support', {
      'client.py': client("TIMEOUT=45\nPOOL = dict(size=12, name='main')", `${legacy}\n\n${BACKOFF}`),
    }),
    formatted: commit('Run the formatter', {
      'client.py': client('TIMEOUT = 45\nPOOL = dict(\n    size=12,\n    name="main",\n)', `${legacy}\n\n${BACKOFF}`),
    }),
    moved: commit('Split the module', {
      'client.py': client('from settings import TIMEOUT', legacy),
      'settings.py': 'TIMEOUT = 45\nPOOL = dict(\n    size=12,\n    name="main",\n)\n',
      'retry.py': BACKOFF,
    }),
    removed: commit('Drop the old way in', { 'client.py': client('from settings import TIMEOUT') }),
    last: commit('Refuse empty requests', {
      'client.py': client('from settings import TIMEOUT').replace('    return', '    assert request\n    return'),
    }),
  };
  return { ...repository, hashes };
}

/** The revisions of a reply's passages, in their order. */
export const revisionsIn = (passages) => [
  ...new Set(passages.flatMap(({ path }) => /^git:([^/]+)/.exec(path)?.[1] ?? [])),
];

export const textOf = ({ passages }) => passages.map(({ path, text }) => `${path}\n${text}`).join('\n');
