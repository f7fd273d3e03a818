import assert from 'node:assert/strict';
import { bytesOnDisk } from '../../src/store/directory';
import { openStore } from '../../src/store/store';
import { makeFolder } from '../support/workspace';

const RECORD = { stamp: '1', language: 'text', category: 'prose', imports: [] };

const fileOf = (path, chunks) => ({
  path,
  record: RECORD,
  chunks: Array.from({ length: chunks }, (_, at) => {
    const text = `${path} line${at} word${at % 50}`;
    return { startLine: at + 1, endLine: at + 1, key: at, text, detail: '{}', body: text, names: path };
  }),
});

describe('upkeep of a large chunk table', () => {
  let store;
  const add = async (path, chunks) => {
    await store.chunks.replace([], [fileOf(path, chunks)]);
    await store.chunks.index();
  };
  const found = async (term) => {
    const { chunks, scores } = await (await store.chunks.view()).postings('body', term);
    return chunks.map(({ file, startLine }, at) => `${file.path}:${startLine} ${scores[at]}`).sort();
  };

  beforeEach(async () => {
    store = await openStore(makeFolder(), makeFolder(), assert.fail);
    await add('early', 500);
    await add('rest', 4000);
  });

  it('leaves a first build as it is', async () => {
    assert.equal(await store.chunks.untidiness(), 'none');
  });

  it('does not index it all again for one more file', async () => {
    await store.chunks.replace([], [fileOf('new', 3)]);
    assert.equal(await store.chunks.needsIndex('scanned'), false);
    assert.equal((await found('new')).length, 3);
  });

  it('indexes it again when every file was replaced', async () => {
    await store.chunks.replace(['early', 'rest'], [fileOf('early', 500), fileOf('rest', 2000)]);
    assert.equal(await store.chunks.needsIndex('scanned'), true);
  });

  it('frees a whole full-text index that was replaced, and finds the same', async () => {
    await add('later', 10);
    assert.equal(await store.chunks.untidiness(), 'some');
    const [bytes, hits] = [await bytesOnDisk(store.directory), await found('word7')];
    await store.chunks.tidy(() => false);
    assert.ok((await bytesOnDisk(store.directory)) < bytes * 0.8);
    assert.equal(hits.length, 91);
    assert.deepEqual(await found('word7'), hits);
    assert.equal(await store.chunks.untidiness(), 'none');
  });

  it('is due once a tenth of the rows are deleted', async () => {
    await store.chunks.replace(['early'], []);
    assert.equal(await store.chunks.untidiness(), 'some');
  });
});
