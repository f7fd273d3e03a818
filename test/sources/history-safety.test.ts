import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { isHistory } from '../../src/text/source-paths';
import { indexOf, makeFolder, writeFiles } from '../support/workspace';
import { makeClient, makeRepository, textOf } from './repositories';

const QUESTIONS = [
  'why is the timeout 45?',
  'when did backoff arrive?',
  'when was legacy_login removed?',
  'what changed in client.py lately?',
  'what changed lately?',
  'which commit mentions the proxy?',
  'what did the last commit do?',
  'summarise my uncommitted changes',
  'what is staged?',
  'what changed since HEAD~3?',
];

/** All that the questions bring, with the whole of each document that they cite. */
async function everythingFrom(root, questions = QUESTIONS) {
  const index = await indexOf(root, { keywordsOnly: true });
  try {
    const [texts, paths] = [[], new Set<string>()];
    for (const question of questions) {
      const reply = await index.context(question, 4000);
      const passages = reply.passages.filter(isHistory);
      for (const { path } of passages) paths.add(path);
      texts.push(...reply.notices, textOf({ passages }));
    }
    return [...texts, textOf({ passages: await Promise.all([...paths].map((path) => index.read(path))) })].join('\n');
  } finally {
    await index.close();
  }
}

/** Programs that only leave a file of their name. */
function markers() {
  const [scripts, marks] = [makeFolder(), makeFolder()];
  const program = (name, file = path.join(scripts, name)) => {
    fs.writeFileSync(file, `#!/bin/sh\ntouch '${marks}/${name}'\n`, { mode: 0o755 });
    return file;
  };
  return { program, left: () => fs.readdirSync(marks).sort() };
}

describe('what the history keeps to itself', () => {
  it('shows no ignored or secret file, deleted ones included, and masks by the whole file', async () => {
    const { root, commit } = makeRepository();
    const rows = (password) =>
      ['user,password', ...'abcdefgh'.split('').map((user) => `${user},x`), `zed,${password}`, ''].join('\n');
    const key = `-----BEGIN RSA PRIVATE KEY-----\nHIDDENKEY\n-----END RSA PRIVATE KEY-----\n`;
    commit('Start', {
      '.env': 'HIDDEN_TOKEN=1\n',
      'private/plan.py': 'def hidden_plan(): ...\n',
      'notes.txt': key,
      'users.csv': rows('HiddenOld99'),
      'db.yaml': 'password: HiddenYaml77\n',
      AUTHORS: 'Ada <hidden@engines.example>\n',
    });
    const last = commit('Tidy up', {
      ...{ '.env': null, 'private/plan.py': null, 'notes.txt': null, 'db.yaml': null },
      'users.csv': rows('HiddenNew88'),
    });
    writeFiles(root, {
      '.codeciteignore': 'private/\n',
      'private/draft.py': 'HIDDEN = 1\n',
      '.env.local': 'HIDDEN=2\n',
    });
    const asked = ['what was in the first commit?', 'when was private/plan.py removed?', 'when was hidden_plan added?'];
    const shown = await everythingFrom(root, [...QUESTIONS.slice(4, 8), ...asked, 'when was hidden_plan removed?']);
    assert.match(shown, /-password: \[MASKED\][^]*\+zed,\[MASKED\]/);
    assert.equal(shown.match(/.*(?:hidden|plan\.py|draft|\.env).*/gi), null);

    const index = await indexOf(root, { keywordsOnly: true });
    const paths = ['db.yaml', '.env', 'private/plan.py', '../x'].map((file) => `git:${last}/${file}`);
    assert.deepEqual(await index.allowed(paths), paths.slice(0, 1));
    writeFiles(root, { '.codeciteignore': 'private/\n*.yaml\n' });
    assert.deepEqual(await index.allowed(paths), []);
    for (const each of [...paths, `git:${last}/notes.txt`]) assert.equal(await index.read(each), undefined);
    await index.close();
  });

  it("runs none of the programs that a repository's configuration names, and writes nothing to it", async () => {
    const { root, git, run } = makeClient();
    const { program, left } = markers();
    const signed = git('cat-file', 'commit', 'HEAD').replace(
      '\n\n',
      '\ngpgsig -----BEGIN PGP SIGNATURE-----\n x\n -----END PGP SIGNATURE-----\n\n',
    );
    git('update-ref', 'HEAD', run(['hash-object', '-t', 'commit', '-w', '--stdin'], `${signed}\n`));
    writeFiles(root, {
      '.gitattributes': '*.py diff=own filter=own\napi.py filter=long.Running\nretry.py diff=other\n',
    });
    for (const file of ['api.py', 'retry.py', 'settings.py']) fs.utimesSync(path.join(root, file), 1, 1);
    fs.appendFileSync(path.join(root, 'client.py'), '# edited\n');
    const programs = {
      'diff.external': 'external',
      'diff.other.command': 'driver',
      'diff.own.textconv': 'textconv',
      'core.fsmonitor': 'fsmonitor',
      'filter.own.clean': 'clean',
      'filter.own.smudge': 'smudge',
      'filter.long.Running.process': 'process',
      'core.pager': 'pager',
      'pager.log': 'pager',
      'gpg.program': 'gpg',
    };
    for (const [key, name] of Object.entries(programs)) git('config', key, program(name));
    git('config', 'log.showSignature', 'true');
    git('config', 'blame.ignoreRevsFile', 'no-such-file');
    fs.mkdirSync(path.join(root, '.git/hooks'), { recursive: true });
    program('hook', path.join(root, '.git/hooks/post-index-change'));
    const staging = fs.readFileSync(path.join(root, '.git/index'));

    assert.match(await everythingFrom(root), /Wait longer[^]*\+# edited/);
    assert.deepEqual(left(), []);
    assert.deepEqual(fs.readFileSync(path.join(root, '.git/index')), staging);

    // Plain git does run them, so the repository is as hostile as it was meant to be.
    assert.throws(() => git('status'));
    git('config', '--unset', 'filter.long.Running.process');
    for (const command of ['status', 'log -p --ext-diff', 'log -p']) git(...command.split(' '));
    assert.deepEqual(left(), [
      'clean',
      'driver',
      'external',
      'fsmonitor',
      'gpg',
      'hook',
      'process',
      'smudge',
      'textconv',
    ]);
  });

  it('fetches nothing for a partial clone, and says what is missing', async () => {
    const origin = makeClient();
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const root = makeFolder();
    origin.git('clone', '-q', '--filter=blob:none', `file://${origin.root}`, root);
    const { git } = makeRepository(root);
    const { program, left } = markers();
    git('config', 'remote.origin.uploadpack', program('fetch'));
    git('config', 'protocol.file.allow', 'always');
    assert.match(await everythingFrom(root), /partial clone[^\n]*\ngit:\w+\nCommit.*\n +Refuse empty requests/);
    assert.deepEqual(left(), []);
    assert.throws(() => git('log', '-p'));
    assert.deepEqual(left(), ['fetch']);
  });
});
