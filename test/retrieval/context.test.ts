import assert from 'node:assert/strict';
import { estimateTokens } from '../../src/text/tokens';
import { usingIndex } from '../support/sample-project';
import { indexOf, writeFiles } from '../support/workspace';
import { SHOP } from './shop';

describe('context and symbols', () => {
  const files = { ...SHOP, 'copy/cart.ts': SHOP['web/cart.ts'] };
  let index;
  before(async () => (index = await indexOf(files, { keywordsOnly: true })));
  after(() => index.close());

  for (const budget of [20, 300, 1000, 6000]) {
    it(`quotes exact lines without overlap within ${budget} tokens`, async () => {
      const { passages } = await index.context('ledger order amount redirects', budget);
      assert.ok(passages.length > 0);
      assert.ok(passages.reduce((sum, { text }) => sum + estimateTokens(text), 0) <= budget);
      const seen = new Set();
      for (const { path, startLine, endLine, text } of passages) {
        assert.equal(
          text,
          files[path]
            .split('\n')
            .slice(startLine - 1, endLine)
            .join('\n'),
        );
        for (let line = startLine; line <= endLine; line++) assert.ok(seen.size < seen.add(`${path}:${line}`).size);
      }
    });
  }

  it('widens a hit to its function where that fits', async () => {
    const [wide] = (await index.context('chargeback', 6000)).passages;
    assert.deepEqual([wide.path, wide.startLine, wide.endLine], ['shop/billing.py', 1, 43]);
    const narrow = (await index.context('chargeback', 200)).passages.filter(({ path }) => path === wide.path);
    assert.ok(narrow.length > 1 && narrow.every(({ within }) => within === wide.within));
    assert.ok(narrow[0].text.startsWith('def ') && narrow.some(({ text }) => text.includes('chargeback')));
  });

  it('adds the definition of a name that the best hit uses', async () => {
    const { passages } = await index.context('which user does the mailer send to over smtp?', 400);
    assert.equal(passages[0].path, 'shop/mailer.py');
    assert.ok(passages.some(({ text }) => text.startsWith('def get_user')));
  });

  it('gives a copied passage once', async () => {
    const { passages } = await index.context('cartTotal', 6000);
    assert.equal(passages.filter(({ text }) => text.includes('cartTotal')).length, 1);
  });

  it('answers a question about the whole with the README and a map', async () => {
    const { passages, map } = await index.context('What does this project do?', 3000);
    assert.equal(passages[0].path, 'README.md');
    assert.match(map, /^shop\/session\.py: Session$/m);
    assert.doesNotMatch(map, /test_session/);
  });

  it('leaves a folder out of the map as soon as it is ignored', () =>
    usingIndex(SHOP, { keywordsOnly: true }, async (index) => {
      const map = async () => (await index.context('What does this project do?', 3000)).map;
      assert.match(await map(), /web\/ \(/);
      writeFiles(index.root, { '.codeciteignore': 'web/' });
      assert.doesNotMatch(await map(), /web\//);
    }));

  it('finds definitions by name, by class and by module, source first', async () => {
    const places = async (name) => (await index.definitions(name)).map(({ path, line }) => `${path}:${line}`);
    assert.deepEqual(await places('Session.send'), ['shop/session.py:7', 'third_party/client/session.py:2']);
    assert.deepEqual(await places('users.get_user'), ['shop/users.py:1']);
    assert.deepEqual(await places('getUser'), []);
  });

  it('finds uses in code, not in comments or at the definition', async () => {
    const references = await index.references('get_user');
    assert.deepEqual(
      references.map(({ path, uses }) => `${path}: ${uses.map(({ line }) => line)}`),
      ['shop/mailer.py: 1,7,8', 'shop/session.py: 1,9'],
    );
  });
});
