import assert from 'node:assert/strict';
import { SHOP } from '../graph/shop';
import { runCli } from '../support/cli';
import { makeFolder, writeFiles } from '../support/workspace';

const cliIn =
  (root: string) =>
  (args: string[], input = '') =>
    runCli([...args, '--keywords-only', '--threads', '1'], { cwd: root, input });

const rowsOf = (calls) =>
  calls.map((call) => `${call.path}:${call.line} ${call.caller} ${call.callee} ${call.certainty}`);
const linesOf = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n');

describe('callers, callees and trace in the terminal', () => {
  const root = makeFolder(SHOP);
  const cli = cliIn(root);

  it('answers a name, Container.name and path:line on each line of input, and a bad line too', async () => {
    const queries = ['Cart.get', 'cart.py:2', 'load_item'].map((query) => JSON.stringify({ query }));
    const { stdout } = await cli(['callers', '--stdin'], [...queries, '{'].join('\n'));
    const [qualified, placed, bare, bad] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(rowsOf(qualified.calls), [
      'checkout.py:8 checkout Cart.get resolved',
      'checkout.py:12 guess Cart.get possible',
      'a_test.py:4 test_get Cart.get resolved',
      'a_test.py:5 test_get Cart.get resolved',
    ]);
    assert.deepEqual(placed.calls, qualified.calls);
    assert.deepEqual(rowsOf(bare.calls), ['cart.py:7 Cart.get load_item resolved']);
    assert.deepEqual([typeof bare.ms, bad.calls, typeof bad.error], ['number', [], 'string']);
  });

  it('lists what a function calls in the project', async () => {
    assert.deepEqual(rowsOf((await cli(['callees', 'checkout.checkout', '--json'])).json.calls), [
      'checkout.py:6 checkout Cache.get resolved',
      'checkout.py:8 checkout Cart.get resolved',
    ]);
  });

  it('marks a guess, and does not call it "no callers"', async () => {
    const { stdout, stderr } = await cli(['callers', 'flush']);
    assert.deepEqual([stdout, stderr], ['checkout.py:11  guess → Cache.flush  (possible)\n', '']);
  });

  it('lists a guess by one common word as a callee, but not as a step of a trace', async () => {
    const [{ calls }, { steps }] = [
      (await cli(['callees', 'guess', '--json'])).json,
      (await cli(['trace', 'guess', '--json'])).json,
    ];
    assert.ok(calls.some(({ callee }) => callee === 'Cart.get'));
    assert.ok(!steps.some(({ callee }) => callee === 'Cart.get'));
  });

  it('points to code that it cannot parse when it finds no call', async () => {
    assert.match((await cli(['callers', 'guess'])).stderr, /No call of it was found[^]*cannot read: Expert\.mq5/);
  });

  it('gives the nearest names for an unknown symbol, but none from an ignored file', async () => {
    const [misspelt, hidden] = [await cli(['callers', 'load_itme']), await cli(['trace', 'hidden_pla'])];
    assert.deepEqual([misspelt.code, hidden.code], [1, 1]);
    assert.match(misspelt.stderr, /nearest names: load_item/);
    assert.doesNotMatch(misspelt.stderr + hidden.stderr, /No call|hidden_plan/);
  });

  it('gives the candidates for an ambiguous one', async () => {
    const { stderr } = await cli(['callers', 'get']);
    assert.match(stderr, /ambiguous.*Cache\.get \(cache\.py:2\), Cart\.get \(cart\.py:2\)/);
  });

  it('traces a cycle once, a path to its end, and callers backward', async () => {
    const traced = async (...args: string[]) =>
      (await cli(['trace', ...args, '--json'])).json.steps.map(
        ({ depth, caller, callee }) => `${depth} ${caller} ${callee}`,
      );
    assert.deepEqual(await traced('ping', '--depth', '1000'), ['1 ping pong', '2 pong ping']);
    assert.deepEqual(await traced('main', 'load_item'), [
      '1 main checkout',
      '2 checkout Cart.get',
      '3 Cart.get load_item',
    ]);
    assert.deepEqual(await traced('Cache.get', '--callers'), [
      '1 checkout Cache.get',
      '2 main checkout',
      '1 guess Cache.get',
    ]);
  });

  it('is current after a save, and a broken file costs only its own calls', async () => {
    const callers = async () => rowsOf((await cli(['callers', 'ping', '--json'])).json.calls);
    writeFiles(root, {
      'game.py': 'from loop import ping\n\ndef serve():\n    ping(0)\n',
      'broken.py': 'from loop import ping\nclass (:\n  def ]] "',
    });
    assert.deepEqual(await callers(), ['game.py:4 serve ping resolved', 'loop.py:5 pong ping resolved']);
    writeFiles(root, {
      'game.py': 'def ping(n):\n    pass\n\ndef serve():\n    pass\n',
      'loop.py': 'def pong(n):\n    pass\n',
    });
    assert.deepEqual(await callers(), []);
  });
});

describe('a very large graph', () => {
  const crowd = (file: number) =>
    `from hub import hub\n${linesOf(500, (at) => `def user_${file}_${at}():\n    hub()`)}\n`;
  const cli = cliIn(
    makeFolder({
      'hub.py': 'def hub():\n    pass\n',
      'chain.py': `${linesOf(500, (at) => `def link${at}():\n    link${at + 1}()`)}\ndef link500():\n    link0()\n`,
      ...Object.fromEntries(Array.from({ length: 20 }, (_, file) => [`crowd${file}.py`, crowd(file)])),
    }),
  );

  it('cuts 10,000 callers for a person and says so, but not for a script', async () => {
    assert.equal((await cli(['callers', 'hub', '--json'])).json.calls.length, 10_000);
    const { stdout, stderr } = await cli(['callers', 'hub']);
    assert.equal(stdout.trim().split('\n').length, 200);
    assert.match(stderr, /cut at 200 of 10000/);
  });

  it('finds a path that is 500 calls deep', async () => {
    const { steps } = (await cli(['trace', 'link0', 'link500', '--json'])).json;
    assert.deepEqual([steps.length, steps.at(-1).callee], [500, 'link500']);
  });

  it('cuts a trace that is too deep or too wide, and says so', async () => {
    for (const args of [
      ['link0', '--depth', '100000'],
      ['hub', '--callers'],
    ]) {
      const { stdout, stderr } = await cli(['trace', ...args]);
      assert.equal(stdout.trim().split('\n').length, 300);
      assert.match(stderr, /was cut/);
    }
  });
});
