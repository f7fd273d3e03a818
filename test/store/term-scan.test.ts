import assert from 'node:assert/strict';
import { nearestFirst } from '../../src/indexing/changes';
import { openStore } from '../../src/store/store';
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
