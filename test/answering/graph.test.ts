import assert from 'node:assert/strict';
import { SHOP } from '../graph/shop';
import { closeFakes } from '../support/fake-models';
import { indexOf } from '../support/workspace';
import { setUp } from './set-up';

const long = (name: string) =>
  [
    `def ${name}():`,
    ...Array.from({ length: 70 }, (_, at) => `    ${name}_value = compute_something(${name}_value, ${at})`),
  ].join('\n');
const LONG = ['alpha', 'beta', 'gamma', 'delta', 'omega', 'sigma'];

const BELL = `def ring_bell():\n    pass\n${'ring_bell()\n'.repeat(200)}`;
const PAY = [
  'class Payment:',
  '    pass',
  '',
  'class Card(Payment):',
  '    """Paid by card. It takes a day."""',
  '',
  'class Cash(Payment):',
  '    def count(self):',
  '        """Counts the coins."""',
  '',
  '# See ![x](x.png)',
  'class Gift(Payment):',
  '    pass',
].join('\n');

describe('answers along the code graph', () => {
  let index;
  before(async () => {
    const more = Object.fromEntries(LONG.map((name) => [`long/${name}.py`, long(name)]));
    index = await indexOf({ ...SHOP, ...more, 'pay.py': PAY, 'bell.py': BELL }, { keywordsOnly: true });
  });
  after(() => index.close());
  afterEach(closeFakes);

  async function withoutModel() {
    const { ask, settings } = await setUp(index);
    settings.provider = 'none';
    return ask;
  }

  it('lists every caller without a model, each with its line and a citation', async () => {
    const { text, sources, citations } = await (await withoutModel())('who calls `Cart.get`?');
    assert.deepEqual(text.match(/^ *- .*/gm), [
      '- `Cart.get`, `cart.py:2` [1]: `def get(self, key):`',
      '  - `checkout`, `checkout.py:8` [2]: `return cart.get(2)`',
      '  - `guess` (possible), `checkout.py:12` [3]: `return thing.get(3)`',
      '  - `test_get` (test), `a_test.py:4` [4]: `Cart().get(4)`',
      '  - `test_get` (test), `a_test.py:5` [5]: `Cart().get(5)`',
    ]);
    for (const { source, start, end } of citations) {
      const { path, startLine, text: line } = sources[source - 1];
      assert.deepEqual([text.slice(start, end), line], [`[${source}]`, SHOP[path].split('\n')[startLine - 1]]);
    }
  });

  it('gives a flow as numbered steps with their lines', async () => {
    const { text, sources } = await (await withoutModel())('what happens when `main` runs, up to `load_item`?');
    assert.deepEqual(
      text
        .match(/^\d\. `[\w.]+`/gm)
        .filter((step) => !step.includes('Cache'))
        .map((step) => step.slice(3)),
      ['`main`', '`checkout`', '`Cart.get`', '`load_item`'],
    );
    assert.match(
      text,
      /`Cart\.get`, `cart\.py:2`, calls `load_item`.*\n\n {3}```py\n {3}def get.*\n {3}⋮\n {7}return load_item/,
    );
    for (const { path, startLine, endLine, text } of sources)
      assert.equal(
        text,
        SHOP[path]
          .split('\n')
          .slice(startLine - 1, endLine)
          .join('\n'),
      );
  });

  it("lists things of a kind with their own comments' first sentences, as text", async () => {
    const { text } = await (await withoutModel())('list all subclasses of `Payment`');
    assert.match(text, /^- `Card`, `pay\.py:4` \[\d\]: Paid by card\.$/m);
    assert.match(text, /^- `Cash`, `pay\.py:7` \[\d\]: `class Cash\(Payment\):`$/m);
    assert.match(text, /^- `Gift`, `pay\.py:12` \[\d\]: `See !\[x\]\(x\.png\)`$/m);
  });

  it('lists more callers than a context holds, and says when there is none', async () => {
    const ask = await withoutModel();
    const { text, citations } = await ask('who calls `ring_bell`?');
    assert.deepEqual([citations.length, /was cut/.test(text)], [201, false]);
    assert.match((await ask('who calls `sigma`?')).text, /No call of it was found/);
  });

  it('quotes code, and not the docstring', async () => {
    const { text } = await (await withoutModel())('number of the item in the cart');
    assert.match(text, /def get\(self, key\):\n⋮\n +return load_item\(key\)/);
    assert.doesNotMatch(text, /:param/);
  });

  it('keeps the selection and its subject through follow-ups, without the map', async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply('It finds something [1].');
    const selection = { kind: 'selection' as const, path: 'cache.py', startLine: 2, endLine: 3 };
    const history = [(await ask({ text: 'Explain this', attachments: [selection] })).turn];
    for (const question of ['how does it work?', 'and who calls it?']) {
      const { sources, subject, turn } = await ask(question, { history });
      assert.deepEqual([sources[0].path, sources[0].startLine, subject], ['cache.py', 2, 'Cache.get']);
      assert.doesNotMatch(ollama.chats.at(-1).prompt, /<\/project-map>|central types/);
      history.push(turn);
    }
    assert.match(ollama.chats.at(-1).prompt, /^checkout\.py:6 checkout → Cache\.get \[\d+\]$/m);
    assert.doesNotMatch(ollama.chats.at(-1).prompt, /→ Cart\.get/);
    await ask('what does this project do?', { history });
    assert.doesNotMatch(ollama.chats.at(-1).prompt, /user has selected/);
  });

  it("accepts a row's id as a citation, although the caller's name stands in another part", async () => {
    const { ollama, ask } = await setUp(index);
    ollama.reply(({ prompt }) => `\`Cart.get\` calls \`load_item\` ${/^ *cart\.py:7 .* (\[\d+\])$/m.exec(prompt)[1]}.`);
    const { citations, unmatched } = await ask('who calls `load_item`?');
    const [{ check, path, startLine, endLine }] = citations;
    assert.deepEqual([check, path, startLine <= 7 && endLine >= 7, unmatched], ['matched', 'cart.py', true, []]);
  });

  it('follows calls in deep mode, and tells the model of an unknown name', async () => {
    const { ollama, ask } = await setUp(index);
    const lookups = 'callers: Cache.flush()\ncallees: ping\ntrace: main -> load_item\ncallers: load_itme';
    ollama.reply('', lookups, 'ENOUGH', 'It is so [1].');
    const { steps } = await ask({ text: 'what about omega?', deep: true });
    assert.deepEqual(
      steps.slice(0, 3).map((step) => step.split('”: ')[1]),
      ['1 call.', '1 call.', '3 calls.'],
    );
    assert.match(ollama.chats[2].prompt, /nearest names: load_item/);
    const { prompt } = ollama.chats[3];
    assert.match(prompt, /^checkout\.py:11 guess → Cache\.flush \(possible\) \[\d+\]$/m);
    assert.match(prompt, /^ {4}cart\.py:7 Cart\.get → load_item \[\d+\]$/m);
  });

  it('keeps what an earlier lookup needed when later ones fill the window', async () => {
    const { ollama, ask, settings } = await setUp(index);
    settings.contextWindow = 6000;
    const later = LONG.map((name) => `definition: ${name}`);
    ollama.reply('', 'callers: Cart.get', later.slice(0, 3).join('\n'), later.slice(3).join('\n'), 'It is so [1].');
    const { sources } = await ask({ text: 'where is ping?', deep: true });
    const sent = sources.map(({ text }) => text).join('\n');
    for (const line of ['def ping', 'cart.get(2)', 'thing.get(3)', 'Cart().get(5)', 'def alpha'])
      assert.ok(sent.includes(line), line);
    assert.ok(!sent.includes('sigma_value, 69'), 'the window was never full');
  });
});
