import assert from 'node:assert/strict';
import { indexOf, writeFiles } from '../support/workspace';
import { SHOP } from './shop';

describe('search', () => {
  let index;
  before(async () => (index = await indexOf(SHOP)));
  after(() => index.close());

  const pathsFor = async (query, options) => (await index.search(query, options)).results.map(({ path }) => path);

  for (const mode of ['both', 'keywords']) {
    describe(`by ${mode}`, () => {
      for (const [query, path] of Object.entries({
        'where are redirects followed?': 'shop/session.py',
        'which test checks that redirects are followed?': 'tests/test_session.py',
        'Session.send': 'shop/session.py',
        'Mailer.send': 'shop/mailer.py',
        get_user: 'shop/users.py',
        getUser: 'shop/users.py',
        'mailer.py': 'shop/mailer.py',
        test_send_follows_redirects: 'tests/test_session.py',
        follow_redirects: 'third_party/client/session.py',
        assert: 'tests/test_session.py',
        'cart total': 'web/cart.ts',
        'how do I install it?': 'README.md',
        'RuntimeError: the chain of hops never came to an end': 'shop/session.py',
        'Crash on login\nTraceback (most recent call last):\n  File "C:\\srv\\shop\\users.py", line 3\nKeyError: "x"':
          'shop/users.py',
        'upload artifacts': 'tools/deploy.nim',
        缓存什么时候过期: 'docs/缓存.md',
        パスワードの保存: 'docs/認証.md',
      })) {
        it(`puts ${path} first for ${JSON.stringify(query)}`, async () => {
          assert.equal((await pathsFor(query, { mode }))[0], path);
        });
      }
    });
  }

  it('finds by meaning what shares no word with the query', async () => {
    assert.deepEqual(await pathsFor('encrypt credentials', { mode: 'keywords' }), []);
    assert.equal((await pathsFor('encrypt credentials'))[0], 'shop/passwords.py');
  });

  it('names the best line and its symbol', async () => {
    const [{ line, symbol }] = (await index.search('Session.send')).results;
    assert.deepEqual({ line, symbol }, { line: 7, symbol: { name: 'send', kind: 'method', container: ['Session'] } });
  });

  it('explains a score as parts that add up to it', async () => {
    for (const { score, signals } of (await index.search('follow redirects', { explain: true })).results) {
      assert.ok(Math.abs(Object.values(signals).reduce((sum, part) => sum + part) - score) < 0.01);
    }
  });

  for (const [query, expected] of Object.entries({
    'redirects kind:tests': ['tests/test_session.py'],
    'redirects path:third_party': ['third_party/client/session.py'],
    'redirects path:CHANGELOG*': ['CHANGELOG.md'],
    'redirects lang:md': ['CHANGELOG.md'],
    'redirects kind:code -path:shop/': ['third_party/client/session.py'],
    'total path:"[id]/it\'s p"': ["web/[id]/it's page.ts"],
    'lang:nim': ['tools/deploy.nim'],
    'redirects path:nowhere': [],
  })) {
    it(`narrows ${query} before the cut`, async () => assert.deepEqual(await pathsFor(query, { limit: 1 }), expected));
  }

  it('says that a kind is unknown', async () => {
    assert.match((await index.search('redirects kind:poems')).notices[0], /code, docs or tests/);
  });

  it('returns only passages that hold a phrase', async () => {
    assert.deepEqual(await pathsFor('"too many  redirects"'), ['CHANGELOG.md']);
    assert.deepEqual(await pathsFor('"] ="  path:shop/users'), []);
    assert.deepEqual(await pathsFor('"== ["'), ['tests/test_session.py']);
  });

  it('says so when no passage holds a phrase', async () => {
    const { results, notices } = await index.search('"redirects many too"');
    assert.deepEqual(results, []);
    assert.match(notices[0], /without the quotes/);
  });

  it('calls a match weak only when nothing fits', async () => {
    assert.equal((await index.search('where are redirects followed?')).weak, false);
    assert.equal((await index.search('how does the shader compute ambient occlusion?')).weak, true);
  });

  for (const query of ['', '  ', '?!*', '""']) {
    it(`explains that ${JSON.stringify(query)} has nothing to find`, async () => {
      const { results, notices } = await index.search(query);
      assert.deepEqual(results, []);
      assert.match(notices[0], /no word/);
    });
  }

  for (const [name, query] of Object.entries({
    SQL: `get_user'); DROP TABLE chunks; -- OR 1=1 %_\\`,
    operators: '+get_user AND NOT (x~2^4) title:[a TO b] "* \0 \ud83d',
    '100 KB of words': 'get_user token '.repeat(7000),
    'one 100 KB word': `get_user ${'a.'.repeat(50_000)}`,
  })) {
    it(`takes ${name} as text`, async () => assert.ok((await pathsFor(query)).includes('shop/users.py')));
  }

  it('finds code like a passage, but not the passage', async () => {
    const { results } = await index.similar(
      { path: 'web/cart.ts', startLine: 1, endLine: 3, text: SHOP['web/cart.ts'] },
      3,
    );
    assert.equal(results[0].path, "web/[id]/it's page.ts");
    assert.ok(results.every(({ path }) => path !== 'web/cart.ts'));
  });

  it('drops what a new rule ignores, before any update and from cached results too', async () => {
    assert.equal((await pathsFor('scramble'))[0], 'shop/passwords.py');
    writeFiles(index.root, { '.gitignore': 'passwords.py\n' });
    assert.ok(!(await pathsFor('scramble')).includes('shop/passwords.py'));
    assert.deepEqual(await index.definitions('scramble'), []);
  });
});
