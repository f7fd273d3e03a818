import assert from 'node:assert/strict';
import path from 'node:path';
import { SHOP } from '../retrieval/shop';
import { runCli } from '../support/cli';
import { makeFolder } from '../support/workspace';

describe('the query commands', () => {
  const cwd = makeFolder(SHOP);
  const run = (args, options) => runCli([...args, '--keywords-only'], { cwd, ...options });

  it('index first, and print passages with their exact lines', async () => {
    const { code, json } = await run(['search', 'get_user', '-k', '2', '--json']);
    assert.equal(code, 0);
    assert.equal(json.results.length, 2);
    assert.ok(json.ms > 0 && json.results[0].score > json.results[1].score);
    const { path, startLine, endLine, text } = json.results[0];
    assert.deepEqual([path, startLine, endLine, `${text}\n`], ['shop/users.py', 1, 3, SHOP['shop/users.py']]);
  });

  it('print path:line for a person, in colour only where that is wanted', async () => {
    const plain = await run(['search', 'Session.send', '--explain'], { env: { NO_COLOR: '1' } });
    assert.ok(plain.stdout.startsWith(`${path.join('shop', 'session.py')}:7  Session.send\n`));
    assert.match(plain.stdout, /\d = \w+ \d/);
    const coloured = await run(['search', 'Session.send'], { env: { NO_COLOR: '', FORCE_COLOR: '1' } });
    assert.ok(coloured.stdout.startsWith('\x1b['));
  });

  it("keep a file's escape codes from the terminal", async () => {
    const root = makeFolder({
      'a.py': `def banner():\n    # Shown at start-up, once the terminal is known.\n    print("\x1b[2J")\n`,
    });
    const { stdout } = await run(['context', 'banner', '--root', root], { env: { NO_COLOR: '1' } });
    assert.ok(stdout.includes('[2J') && !stdout.includes('\x1b'));
  });

  it('reply to every line of --stdin, a bad one too', async () => {
    const input = '\ufeff{"query":"cartTotal"}\r\nnot json\n\n{"query":""}\n';
    const { code, stdout } = await run(['context', '--stdin', '--budget', '100'], { input });
    const [good, bad, empty, ...more] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual([code, good.passages[0].path, bad.passages, empty.passages, more], [0, 'web/cart.ts', [], [], []]);
    assert.match(bad.error, /must be JSON/);
  });

  for (const [args, code, message] of [
    [['search'], 2, /query is empty/],
    [['search', 'x', '-k', '0'], 2, /whole number/],
    [['search', 'x', '--nonsense'], 2, /--help/],
    [['search', 'x', '--root', 'nowhere'], 1, /nowhere does not exist/],
    [['eval', 'nowhere.json'], 1, /nowhere\.json cannot be read/],
    [['eval', 'README.md'], 1, /is not JSON/],
  ]) {
    it(`exit with ${code} for ${args.join(' ')}`, async () => {
      const result = await run(args);
      assert.deepEqual([result.code, result.stdout], [code, '']);
      assert.match(result.stderr, message);
    });
  }

  it('say when they do not know an encoding', async () => {
    const saidOf = async (encoding) => (await run(['search', 'get_user', '--encoding', encoding])).stderr;
    assert.match(await saidOf('windows-1520'), /"windows-1520" is no known encoding/);
    assert.doesNotMatch(await saidOf('Windows-1250'), /encoding/);
  });

  it('score a labelled set for keywords, vectors and both', async () => {
    const queries = [
      { query: 'get_user', files: ['shop/users.py'] },
      { query: 'encrypt credentials', files: ['shop/passwords.py', 'gone.py'] },
    ];
    const file = path.join(makeFolder({ 'set.json': `\ufeff${JSON.stringify({ queries })}` }), 'set.json');
    const { json, stderr } = await runCli(['eval', file, '--json'], { cwd });
    assert.deepEqual(json.keywords, { ndcg: 0.5, mrr: 0.5, precision: 0.05, recall: 0.5 });
    assert.deepEqual(json.both, { ndcg: 0.807, mrr: 1, precision: 0.1, recall: 0.75 });
    assert.equal(json.vectors.recall, 0.75);
    assert.match(stderr, /gone\.py/);
  });
});
