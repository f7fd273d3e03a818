import assert from 'node:assert/strict';
import { combineIndexes } from '../../src/engine/combined';
import { describeCalls, describeTrace } from '../../src/mcp/calls';
import { indexOf, writeFiles } from '../support/workspace';
import { SHOP } from './shop';

const FILES = {
  ...SHOP,
  'web/server.go': [
    'package web',
    'import "net/http"',
    'type Request struct{}',
    'func wrap(raw *http.Request) {}',
    'func handle(own *Request) {}',
  ].join('\n'),
  'ui/save.ts': 'export function save() {}\nexport function get() {}\n',
  'ui/form.ts': "import { save as store } from './save';\nstore();\nexport const submit = (save) => save();\n",
  'script.py': 'load_item(1)\nCache.flush(x)\ndef run(**options):\n    options.flush()\njson.flush()\n',
  'both.py':
    'from cart import Cart\nfrom cache import Cache\nCache().flush(); x = "flush"  # flush\nprint(Cart().get(1), Cache().get(2))\n',
};

describe('telling equal names apart', () => {
  let index;
  before(async () => (index = await indexOf(FILES, { keywordsOnly: true })));
  after(() => index.close());

  const references = async (symbol: string, from = index) =>
    (await from.references(symbol)).flatMap(({ path, uses }) =>
      uses.map(({ line, symbol, isPossible, isOther }) =>
        [`${path}:${line}`, symbol, isPossible && '?', isOther && 'other'].filter(Boolean).join(' '),
      ),
    );

  it("gives a method's own uses, guesses marked, unparsed code included, and tests last", async () => {
    const expected = ['checkout.py:8', 'checkout.py:12 ?', 'both.py:4', 'Expert.mq5:1 ?', 'a_test.py:4', 'a_test.py:5'];
    assert.deepEqual(await references('Cart.get'), expected);
    assert.deepEqual(await references('cart.py:2'), expected);
    assert.deepEqual(await references('cart.py:999'), []);
  });

  it('says what a bare name means on each line', async () => {
    assert.deepEqual(
      (await references('get')).filter((use) => use.startsWith('checkout')),
      ['checkout.py:6 Cache.get', 'checkout.py:7 other', 'checkout.py:8 Cart.get', 'checkout.py:12 ?'],
    );
  });

  it("follows an alias, and leaves out a parameter and a library's type", async () => {
    assert.deepEqual(
      (await references('ui/save.ts:1')).map((use) => use.split(' ')[0]),
      ['ui/form.ts:1', 'ui/form.ts:2'],
    );
    assert.deepEqual(await references('web.Request'), ['web/server.go:5']);
  });

  /** `^` stands before the name. */
  for (const [what, path, line, marked, expected] of [
    ['the first of two on a line', 'both.py', 4, 'print(Cart().^get(1), Cache().get(2))', 'cart.py:2'],
    ['the second', 'both.py', 4, 'print(Cart().get(1), Cache().^get(2))', 'cache.py:2'],
    ['a line that has moved', 'both.py', 9, 'print(Cart().get(1), Cache().^get(2))', 'cache.py:2'],
    ['a string', 'both.py', 3, 'Cache().flush(); x = "^flush"  # flush', ''],
    ['a comment', 'both.py', 3, 'Cache().flush(); x = "flush"  # ^flush', ''],
    ['an import', 'both.py', 1, 'from cart import ^Cart', 'cart.py:1'],
    ['a type', 'checkout.py', 5, 'def checkout(cart: Cart, cache: ^Cache):', 'cache.py:1'],
    ['its definition', 'cache.py', 2, '    def ^get(self, key):', 'cache.py:2'],
    ["a library's method", 'checkout.py', 7, '    os.environ.^get("HOME")', ''],
    ['a guess, in its own language', 'checkout.py', 12, '    return thing.^get(3)', 'cache.py:2 cart.py:2 ?'],
    ['a name without an import', 'script.py', 1, '^load_item(1)', 'cart.py:9'],
    ['a class without an import', 'script.py', 2, 'Cache.^flush(x)', 'cache.py:5'],
    ['keyword arguments', 'script.py', 4, '    options.^flush()', ''],
    ['a standard name', 'script.py', 5, 'json.^flush()', ''],
    ['a parameter', 'ui/form.ts', 3, 'export const submit = (save) => ^save();', ''],
  ] as const) {
    it(`knows the name under the cursor: ${what}`, async () => {
      const place = { path, line, text: marked.replace('^', ''), column: marked.indexOf('^') };
      const { definitions, isCertain } = await index.meaning({ ...place, name: /\^(\w+)/.exec(marked)[1] });
      const places = definitions.map(({ path, line }) => `${path}:${line}`);
      assert.equal([...places.sort(), ...(isCertain ? [] : ['?'])].join(' '), expected);
    });
  }

  const asking = (room?: number) => ({ index, masking: {}, signal: new AbortController().signal, room });

  it('tells an agent what is a guess, and what was cut', async () => {
    const text = await describeCalls('callers', 'Cart.get', 3, asking());
    assert.match(text, /^5 calls of Cart\.get \(cart\.py:2\): 4 resolved, 1 possible\./);
    assert.match(text, /^- checkout\.py:12 guess → Cart\.get \(possible\)\n12\treturn thing\.get\(3\)$/m);
    assert.match(text, /Not shown: 2 more calls\.$/);
    assert.match(
      await describeTrace('main', { to: 'load_item' }, asking(50)),
      /main → checkout\n\n.*Not shown: 2 more/,
    );
  });

  it('keeps several roots apart', async () => {
    const other = await indexOf(
      { 'cart.py': SHOP['cart.py'], 'b.py': 'import cart\ncart.Cart().get(0)\n' },
      { keywordsOnly: true },
    );
    try {
      const both = combineIndexes(async () => [
        { prefix: 'shop/', index },
        { prefix: 'old/', index: other },
      ]);
      const { calls, notices } = await both.callers('Cart.get');
      assert.match(notices.join(), /ambiguous.*\(shop\/cart\.py:2\), Cart\.get \(old\/cart\.py:2\)/);
      assert.deepEqual(
        calls.slice(-3).map(({ path }) => path),
        ['old/b.py', 'shop/a_test.py', 'shop/a_test.py'],
      );
      assert.deepEqual(
        (await both.callers('old/cart.py:2')).calls.map(({ definition }) => definition.path),
        ['old/cart.py'],
      );
      assert.deepEqual(await references('old/cart.py:2', both), ['old/b.py:2']);
      assert.deepEqual((await both.trace('main', { to: 'shop/cart.py:9' })).steps.at(-1).path, 'shop/cart.py');
    } finally {
      await other.close();
    }
  });

  it('shows nothing of a file from the moment that it is ignored', async () => {
    writeFiles(index.root, { '.gitignore': 'private/\ncache.py\na_test.py\n' });
    const replies = await Promise.all([
      index.callers('get'),
      index.callees('checkout.py:5'),
      index.trace('main'),
      index.references('get'),
      index.callers('flusj'),
      index.meaning({ path: 'checkout.py', line: 6, text: '    cache.get(1)', column: 10, name: 'get' }),
    ]);
    assert.match(JSON.stringify(replies), /Cart\.get/);
    assert.doesNotMatch(JSON.stringify(replies), /cache\.py|Cache\.\w|a_test|flush|private/);
  });
});
