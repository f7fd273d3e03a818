import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { verifyText } from '../../src/answering/citations/verify-text';
import { estimateTokens } from '../../src/text/tokens';
import { setUp } from '../answering/set-up';
import { cite } from '../editor/chat-panel';
import { runCli } from '../support/cli';
import { withVariables } from '../support/environment';
import { closeFakes } from '../support/fake-models';
import { eventually, indexOf, makeFolder, writeFiles } from '../support/workspace';
import { makeClient, makeRepository, revisionsIn, textOf } from './repositories';

const opened = [];
const open = async (root) => opened[opened.push(await indexOf(root, { keywordsOnly: true })) - 1];

describe('the git history', () => {
  let index, hashes;
  before(async () => {
    const client = makeClient();
    hashes = client.hashes;
    index = await open(client.root);
  });
  after(() => Promise.all(opened.splice(0).map((each) => each.close())));
  afterEach(closeFakes);

  const CASES = [
    [
      'Why is the timeout 45?',
      ['raised'],
      /drops idle links[^]*-TIMEOUT=30\n\+TIMEOUT=45[^]*settings.py\nTIMEOUT = 45/,
    ],
    ['why is the pool size 12?', ['first'], /\+POOL = dict\(size=12/],
    ['who changed settings.py:1?', ['raised'], /by Ada Byron on 2024-01-02/],
    ['who last touched send?', ['last', 'first'], /\+ {4}assert request/],
    ['when did backoff arrive?', ['backoff'], /\+def backoff/],
    ['when was retry support added?', ['backoff'], /Add retry support/],
    ['when was retry.py added?', ['moved'], /added retry.py/],
    ['when was legacy_login removed?', ['removed'], /-def legacy_login/],
    ['when was legacy_login added?', ['first'], /\+def legacy_login/],
    ['which commit mentions the proxy?', ['raised'], /Wait longer/],
    ['what changed in settings.py lately?', ['moved'], /\+TIMEOUT = 45/],
    ['show the last two commits', ['last', 'removed'], /Drop the old way in/],
    ['what did HEAD~1 change?', ['removed'], /-def legacy_login/],
    ['what did the last commit do?', ['last'], /Refuse empty[^]*\+ {4}assert request/],
  ] as const;
  for (const [question, commits, shown] of CASES) {
    it(`answers "${question}"`, async () => {
      const reply = await index.context(question, 3000);
      assert.deepEqual(
        revisionsIn(reply.passages),
        commits.map((name) => hashes[name]),
      );
      assert.match(textOf(reply), shown);
      assert.deepEqual(reply.notices, []);
      for (const passage of reply.passages) assert.equal((await index.read(passage.path, passage)).text, passage.text);
    });
  }

  it('gives a diff with what it affects, and without the changelog', async () => {
    const reply = await index.context('what changed in the last commit?', 3000);
    assert.deepEqual(
      reply.trail.entries.map(({ path, line, symbol }) => `${path}:${line} ${symbol}`),
      ['client.py:4 send', 'api.py:5 get'],
    );
    assert.doesNotMatch(textOf(reply), /CHANGELOG/);
    assert.deepEqual(revisionsIn((await index.search('what changed in the last commit?')).results), [hashes.last]);
  });

  it('gives a question about the code the context that it has without a repository', async () => {
    const copy = path.join(makeFolder(), path.basename(index.root));
    fs.cpSync(index.root, copy, { recursive: true, filter: (file) => path.basename(file) !== '.git' });
    const plain = await open(copy);
    for (const question of [
      'how is a request sent?',
      'what is the timeout?',
      'who calls send?',
      'why does send assert?',
    ])
      assert.deepEqual(await index.context(question, 3000), await plain.context(question, 3000));
    assert.deepEqual(revisionsIn((await index.context('why is the timeout 99?', 3000)).passages), []);
    assert.match((await plain.context('what did the last commit do?', 3000)).notices[0], /in no git repository/);
  });

  it('quotes the commit without a model, and knows what "this" and "it" mean', async () => {
    const { ask, settings } = await setUp(index);
    settings.provider = 'none';
    const attachments = [{ kind: 'selection', path: 'settings.py', startLine: 1, endLine: 1 }] as const;
    const { text } = await ask({ text: 'why is it like this?', attachments: [...attachments] });
    assert.match(text, new RegExp(`Commit ${hashes.raised} by Ada[^]*idle links[^]*\`\`\`diff\n[^]*\\+TIMEOUT=45`));
    const here = await ask({ text: 'what changed here lately?', attachments: [{ kind: 'file', path: 'retry.py' }] });
    assert.deepEqual(revisionsIn(here.sources), [hashes.moved]);
    const { turn } = await ask('what does `backoff` do?');
    assert.deepEqual(revisionsIn((await ask('when was it added?', { history: [turn] })).sources), [hashes.backoff]);
  });

  it("sends a model no address, and checks its citations of a commit as a file's", async () => {
    const { ask, ollama } = await setUp(index);
    ollama.reply(({ prompt }) => {
      const message = cite(prompt, `git:${hashes.raised}`);
      const hunk = message.replace(/\d+/, (number) => String(Number(number) + 1));
      return `Commit \`${hashes.raised}\` says "It drops idle links" ${message}. It changed \`TIMEOUT\` from 30 to 45 in \`client.py\` ${hunk}. It added \`madeUpName\` ${hunk}.`;
    });
    const { citations, trace } = await ask('Why is the timeout 45?');
    assert.deepEqual(
      citations.map(({ check }) => check),
      ['matched', 'matched', 'unmatched'],
    );
    assert.match(JSON.stringify(trace.requests), /Signed-off-by: Bob/);
    assert.doesNotMatch(JSON.stringify(trace.requests), /\w@\w/);
  });

  it('verifies a text that cites a commit', async () => {
    const cited = `git:${hashes.raised}`;
    const text = `It says "idle links" [${cited}:1-4]. It sets \`TIMEOUT\` [${cited}/client.py:11-13]. See ${cited}/gone.py:1.`;
    assert.deepEqual(
      (await verifyText(text, index)).citations.map(({ check }) => check),
      ['matched', 'matched', 'invalid'],
    );
  });

  it('answers on the command line', async () => {
    const flags = ['--root', index.root, '--keywords-only', '--provider', 'none'];
    const { stdout } = await runCli(['ask', 'what did the last commit do?', ...flags]);
    assert.match(stdout, new RegExp(`What the change reaches[^]*\\[1\\] git:${hashes.last}:1`));
  });

  it('tells uncommitted, staged and branch changes apart', async () => {
    const { root, git, commit } = makeClient();
    git('checkout', '-q', '-b', 'feature/cap');
    commit('Lower the cap\n\nA minute is too long.', {
      'retry.py': 'def backoff(attempt):\n    return min(2 ** attempt, 20)\n',
    });
    git('checkout', '-q', 'main');
    commit('Elsewhere', { 'other.py': 'ON_MAIN = 1\n' });
    git('checkout', '-q', 'feature/cap');
    writeFiles(root, { 'settings.py': 'TIMEOUT = 50\n', 'new file.py': 'FRESH = 1\r\n', 'staged.py': 'READY = 1\n' });
    git('add', 'staged.py');
    const own = await open(root);
    const added = async (question) => textOf(await own.context(question, 3000)).match(/^\+.*/gm);
    assert.deepEqual((await added('summarise my uncommitted changes')).sort(), [
      '+FRESH = 1',
      '+READY = 1',
      '+TIMEOUT = 50',
    ]);
    assert.deepEqual(await added('what is staged?'), ['+READY = 1']);
    assert.deepEqual(await added('why is the timeout 50?'), ['+TIMEOUT = 50']);
    assert.deepEqual(await added('what does this branch change?'), ['+    return min(2 ** attempt, 20)']);
    assert.match(textOf(await own.context('what does this branch change?', 3000)), /A minute is too long/);
    assert.match(textOf(await own.context('what do my changes affect?', 3000)), /client.py\n.*timeout=TIMEOUT/);
    git('add', '-A');
    git('commit', '-qm', 'All');
    assert.match(textOf(await own.context('summarise my uncommitted changes', 3000)), /No file is changed/);
  });

  it('keeps to the budget, and says that a diff was cut', async () => {
    const { root, commit } = makeRepository();
    const long = Array.from({ length: 2000 }, (_, at) => `value_${at} = ${at}`).join('\n');
    commit('Add much', { 'a.py': long, 'z.py': 'SMALL = 1\n' });
    const reply = await (await open(root)).context('what did the last commit do?', 800);
    assert.ok(reply.passages.reduce((sum, { text }) => sum + estimateTokens(text), 0) <= 800);
    assert.match(textOf(reply), /\+value_0[^]*\+SMALL/);
    assert.match(reply.notices.join(), /Only a part of the diff/);
  });

  it('shows only its own folder of a larger repository', async () => {
    const { root, commit } = makeRepository();
    const inside = commit('Inside', { 'app/a.py': 'LIMIT = 77\n', 'other/b.py': 'OUTSIDE = 1\n' });
    commit('Outside', { 'other/b.py': 'OUTSIDE = 2\n' });
    const own = await open(path.join(root, 'app'));
    for (const question of ['what did the last commit do?', 'why is the limit 77?', 'when was LIMIT added?']) {
      const reply = await own.context(question, 3000);
      assert.match(textOf(reply), new RegExp(`git:${inside}/a.py\n[^]*\\+LIMIT`));
      assert.doesNotMatch(textOf(reply), /outside|b\.py/i);
    }
  });

  it('says so plainly without git, without commits, and in a shallow clone', async () => {
    const question = 'what did the last commit do?';
    const withoutGit = await withVariables({ PATH: makeFolder() }, () => index.context(question, 3000));
    assert.match(withoutGit.notices[0], /^Git is not installed/);
    const empty = await open(makeRepository(makeFolder({ 'a.py': 'A = 1\n' })).root);
    assert.match((await empty.context(question, 3000)).notices[0], /no commits yet/);

    const clone = makeFolder();
    makeRepository().git('clone', '-q', '--depth', '2', `file://${index.root}`, clone);
    const shallow = await open(clone);
    for (const asked of ['why is the timeout 45?', 'when did backoff arrive?']) {
      const { passages, notices } = await shallow.context(asked, 3000);
      assert.deepEqual(revisionsIn(passages), []);
      assert.match(notices[0], /shallow clone/);
    }
    assert.deepEqual(revisionsIn((await shallow.context(question, 3000)).passages), [hashes.last]);
  });

  it('says when its time ran out, and gets further when asked again', async () => {
    const { root, run, git } = makeRepository();
    const commitOf = (message, file, text) =>
      `commit refs/heads/main\ncommitter A <a@b.example> 1700000000 +0000\ndata <<END\n${message}\nEND\nM 644 inline ${file}\ndata <<END\n${text}\nEND\n`;
    const later = Array.from({ length: 3000 }, (_, at) => commitOf(`Count to ${at}`, 'count.py', `COUNT = ${at}`));
    run(['fast-import', '--quiet'], [commitOf('Choose the limit', 'limit.py', 'LIMIT = 77'), ...later].join('\n'));
    git('reset', '-q', '--hard');
    const long = await open(root);
    await withVariables({ CODECITE_HISTORY_SECONDS: '0.001' }, async () => {
      assert.match((await long.context('why is the limit 77?', 3000)).notices[0], /cut short/);
      await eventually(async () =>
        textOf(await long.context('why is the limit 77?', 3000)).includes('Choose the limit'),
      );
    });
  });
});
