import assert from 'node:assert/strict';
import { combineIndexes, combineStatuses, prefixesFor } from '../../src/engine/combined';
import { estimateTokens } from '../../src/text/tokens';
import { indexOf } from '../support/workspace';

const TOTAL = 'def total_price(items):\n    return sum(item.price for item in items)';
const pathsOf = (items) => items.map(({ path }) => path).sort();

describe('several indexes as one', () => {
  let roots;
  let index;

  before(async () => {
    const open = (files) => indexOf(files, { keywordsOnly: true });
    roots = [
      { prefix: 'api/', index: await open({ 'src/cart.py': TOTAL }) },
      { prefix: 'my web/', index: await open({ 'src/cart.py': `${TOTAL} * 2`, 'page.py': 'total_price([])' }) },
    ];
    index = combineIndexes(async () => roots);
  });
  after(() => Promise.all(roots.map((root) => root.index.close())));

  it('keeps the same path in two roots apart', async () => {
    assert.deepEqual(pathsOf(await index.definitions('total_price')), ['api/src/cart.py', 'my web/src/cart.py']);
    assert.deepEqual(pathsOf(await index.references('total_price')), ['my web/page.py']);
    assert.equal((await index.read('my web/src/cart.py')).text, `${TOTAL} * 2`);
    assert.deepEqual(await index.allowed(['api/page.py', 'my web/page.py', 'page.py']), ['my web/page.py']);
  });

  for (const [filter, expected] of Object.entries({
    'path:api': ['api/src/cart.py'],
    'path:"my web/src"': ['my web/src/cart.py'],
    '-path:api/': ['my web/page.py', 'my web/src/cart.py'],
    'path:src': ['api/src/cart.py', 'my web/src/cart.py'],
  })) {
    it(`takes the filter ${filter}`, async () => {
      assert.deepEqual(pathsOf((await index.search(`total_price ${filter}`)).results), expected);
    });
  }

  it("finds a passage's twin at the same path in another root", async () => {
    const paths = pathsOf((await index.similar(await index.read('api/src/cart.py'), 5)).results);
    assert.ok(paths.includes('my web/src/cart.py') && !paths.includes('api/src/cart.py'), `${paths}`);
  });

  it('leaves a folder that is a root too to that root', async () => {
    const outer = combineIndexes(async () => [{ ...roots[1], nested: ['src/', 'pa/'] }]);
    assert.deepEqual(await outer.files(), ['my web/page.py']);
    assert.deepEqual(pathsOf((await outer.search('total_price')).results), ['my web/page.py']);
  });

  it('shares one budget among the roots', async () => {
    assert.equal((await index.context('total_price', 1000)).passages.length, 3);
    const { passages } = await index.context('total_price', 30);
    const tokens = passages.reduce((sum, { text }) => sum + estimateTokens(text), 0);
    assert.ok(tokens > 0 && tokens <= 30, `${tokens}`);
  });

  it('goes on without a root that fails, unless all do', async () => {
    const broken = { prefix: 'old/', index: { search: () => Promise.reject(new Error('stopped')) } };
    const search = (...some) => combineIndexes(async () => some).search('total_price');
    assert.deepEqual(pathsOf((await search(broken, roots[0])).results), ['api/src/cart.py']);
    await assert.rejects(search(broken), /stopped/);
  });

  it('gives every root its own prefix, and a lone one none', () => {
    assert.deepEqual(prefixesFor(['web']), ['']);
    assert.deepEqual(prefixesFor(['web', 'web', 'web-2', 'a/b']), ['web/', 'web-2/', 'web-2-2/', 'a-b/']);
  });

  it('reports the progress of the earliest pass', async () => {
    const ready = await roots[0].index.status();
    const running = (phase, done, secondsLeft) => ({ ...ready, phase, progress: { done, total: 10, secondsLeft } });
    const status = combineStatuses([
      ready,
      running('meaning', 9, 1),
      running('keywords', 1, 7),
      running('keywords', 2, 3),
    ]);
    assert.deepEqual(
      [status.phase, status.progress, status.files],
      ['keywords', { done: 3, total: 20, secondsLeft: 7 }, 4],
    );
  });
});
