import assert from 'node:assert/strict';
import fc from 'fast-check';
import { nearestFirst } from '../../src/indexing/changes';
import { openStore } from '../../src/store/store';
import { TermIndex } from '../../src/store/term-index';
import { makeFolder } from '../support/workspace';

const RECORD = { stamp: '1', language: 'text', category: 'prose', imports: [] };

const fileOf = (path, bodies) => ({
  path,
  record: RECORD,
  chunks: bodies.map((body, at) => {
    return { startLine: at + 1, endLine: at + 1, key: at, text: body, detail: '{}', body, names: path };
  }),
});

describe('a search during a first pass', () => {
  let store;
  const found = async (term, column = 'body') => {
    const { chunks, scores } = await (await store.chunks.view()).postings(column, term);
    return chunks
      .map(({ file, startLine }, at) => ({ place: `${file.path}:${startLine}`, score: scores[at] }))
      .sort((a, b) => b.score - a.score)
      .map(({ place }) => place);
  };

  beforeEach(async () => {
    store = await openStore(makeFolder(), makeFolder(), assert.fail);
  });

  it('sees each batch as soon as it is stored, and no file that was removed', async () => {
    await store.chunks.replace([], [fileOf('a', ['walrus tusk'])]);
    assert.deepEqual(await found('walrus'), ['a:1']);
    await store.chunks.replace([], [fileOf('b', [...Array(9000).fill('filler'), 'walrus'])]);
    assert.deepEqual(await found('walrus'), ['b:9001', 'a:1']);
    await store.chunks.replace(['a'], []);
    assert.deepEqual(await found('walrus'), ['b:9001']);
    assert.equal((await found('b', 'names')).length, 9001);
  });

  it('finds whole terms only, in the order that the full-text index gives later', async () => {
    const bodies = ['wal', 'rus ice', 'walruses', 'ice walrus ice floe', 'walrus walrus', 'sea walrus', 'größe 数据'];
    await store.chunks.replace([], [fileOf('a', bodies)]);
    const terms = ['walrus', 'ice floe', 'größe', '数据', 'absent'];
    const scanned = await Promise.all(terms.map((term) => found(term)));
    assert.deepEqual(scanned[0], ['a:5', 'a:6', 'a:4']);
    await store.chunks.index();
    assert.equal((await store.chunks.view()).partial, false);
    assert.deepEqual(await Promise.all(terms.map((term) => found(term))), scanned);
  });

  it('has the open files first, then their neighbours', () => {
    const files = ['a/x.py', 'b/c/near.py', 'b/c/open.py', 'b/far.py', 'top.py'].map((path) => ({ path }));
    assert.deepEqual(
      nearestFirst(files, ['b/c/open.py']).map(({ path }) => path),
      ['b/c/open.py', 'b/c/near.py', 'b/far.py', 'a/x.py', 'top.py'],
    );
  });
});

describe('the terms in memory', () => {
  const WORDS = ['ice', 'floe', 'walrus', 'größe', '数据', '=name'];
  const TERMS = [...WORDS, 'ice walrus', 'absent'];
  const newStore = () => openStore(makeFolder(), makeFolder(), assert.fail);

  async function scoresIn(catalog) {
    const scores = new Map();
    for (const term of TERMS) {
      const { chunks, ids, scores: found } = await catalog.postings('body', term);
      assert.deepEqual(
        [...ids],
        chunks.map(({ id }) => id),
      );
      chunks.forEach(({ file, startLine }, at) => scores.set(`${term} in ${file.path}:${startLine}`, found[at]));
    }
    return scores;
  }

  function assertClose(actual, expected) {
    assert.deepEqual([...actual.keys()].sort(), [...expected.keys()].sort());
    for (const [key, score] of expected) assert.ok(Math.abs(actual.get(key) / score - 1) < 1e-5, key);
  }

  /** What LanceDB's own index gives for these files, built afresh. */
  async function fromFullTextIndex(files) {
    const { chunks } = await newStore();
    await chunks.replace([], files);
    await chunks.index();
    return scoresIn(await chunks.view());
  }

  it('score as a fresh full-text index does, after edits and after a compaction', async () => {
    const body = fc.array(fc.constantFrom(...WORDS), { maxLength: 12 }).map((words) => words.join(' '));
    const bodies = fc.array(body, { minLength: 1, maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(bodies, bodies, bodies, async (kept, replaced, replacement) => {
        const { chunks } = await newStore();
        await chunks.replace([], [fileOf('a', ['ice', ...kept]), fileOf('b', replaced)]);
        await scoresIn(await chunks.view());
        await chunks.index();
        await chunks.replace(['b'], [fileOf('b', replacement)]);
        const expected = await fromFullTextIndex([fileOf('a', ['ice', ...kept]), fileOf('b', replacement)]);
        assertClose(await scoresIn(await chunks.view()), expected);
        await chunks.tidy(() => false);
        assertClose(await scoresIn(await chunks.view()), expected);
      }),
      { seed: 1, numRuns: 4 },
    );
  });

  it('do not take a row for an earlier one of the same id, as after a write that was undone', async () => {
    const terms = new TermIndex();
    const found = [];
    for (const [key, body] of ['ice', 'floe'].entries()) {
      const file = fileOf('a', [body]);
      file.chunks[0].key = key;
      const { chunks } = await newStore();
      await chunks.replace([], [file]);
      const catalog = await chunks.view();
      const lookup = await chunks.inspect((table) => terms.lookupFor(table, catalog.chunks, () => catalog.chunks[0]));
      found.push([lookup.body('ice').ids.length, lookup.body('floe').ids.length]);
    }
    assert.deepEqual(found, [
      [1, 0],
      [0, 1],
    ]);
  });

  it('still serve a version whose rows a later one has dropped', async () => {
    const { chunks } = await newStore();
    await chunks.replace([], [fileOf('a', ['walrus'])]);
    const earlier = await chunks.view();
    await chunks.replace(['a'], [fileOf('b', ['ice'])]);
    assert.deepEqual([...(await scoresIn(await chunks.view())).keys()], ['ice in b:1', 'ice walrus in b:1']);
    assert.deepEqual([...(await scoresIn(earlier)).keys()], ['walrus in a:1', 'ice walrus in a:1']);
  });
});
