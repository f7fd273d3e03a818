import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { usingIndex } from '../support/sample-project';
import { DIST, makeFolder } from '../support/workspace';
import { tinyEmbedder, tinyReranker } from './tiny-model';

const FILES = { 'a.txt': 'the cat sleeps', 'b.txt': 'the dog sleeps' };
const best = async (index, query, mode = 'both') => (await index.search(query, { mode })).results[0].path;

describe('the bundled model', () => {
  it('finds a passage that shares no word with the query', () =>
    usingIndex(FILES, {}, async (index) => {
      assert.deepEqual([await best(index, 'kitten'), await best(index, 'puppy')], ['a.txt', 'b.txt']);
    }));
});

describe('a model in a folder', () => {
  it('gets its prefixes, and an overlong text is cut', async () => {
    const model = tinyEmbedder({ cat: [1, 0, 0], question: [0, 1, 0], answer: [0, 0, 1] });
    const settings = { provider: 'folder', model, queryPrefix: 'question ', documentPrefix: 'answer ' } as const;
    const embedder = chooseEmbedder(settings, { assets: DIST, threads: 1, lowPriority: false });
    const documents = await embedder.embedDocuments(['cat', `${'the '.repeat(5000)}cat`], new AbortController().signal);
    const vectors = [await embedder.embedQuery('cat'), ...documents];
    await embedder.close();
    assert.deepEqual(
      vectors.map((vector) => [...vector].map((value) => value.toFixed(1)).join(' ')),
      ['0.7 0.7 0.0', '0.7 0.0 0.7', '0.0 0.0 1.0'],
    );
  });

  it('is noticed when its weights are replaced by others of the same size', async () => {
    const root = makeFolder(FILES);
    const model = tinyEmbedder({ cat: [1, 0], dog: [0, 1], pet: [1, 0] });
    const options = { embedder: { provider: 'folder', model } };
    assert.equal(await usingIndex(root, options, (index) => best(index, 'pet', 'vectors')), 'a.txt');
    fs.cpSync(tinyEmbedder({ cat: [0, 1], dog: [1, 0], pet: [1, 0] }), model, { recursive: true });
    assert.equal(await usingIndex(root, options, (index) => best(index, 'pet', 'vectors')), 'b.txt');
  });

  it('that is missing leaves keywords working, and says what a model needs', () =>
    usingIndex(FILES, { embedder: { provider: 'folder', model: path.join(makeFolder(), 'none') } }, async (index) => {
      assert.equal(await best(index, 'dog'), 'b.txt');
      assert.match((await index.status()).notices.join(), /is no transformers.js model: it needs config.json/);
    }));
});

describe('a reranker', () => {
  it('reorders the results', async () => {
    const root = makeFolder(FILES);
    for (const [word, expected] of Object.entries({ cat: 'a.txt', dog: 'b.txt' })) {
      const options = { keywordsOnly: true, reranker: tinyReranker({ [word]: 1 }) };
      assert.equal(await usingIndex(root, options, (index) => best(index, 'sleeps')), expected);
    }
  });

  it('that cannot load is named, and the results stand', () =>
    usingIndex(FILES, { keywordsOnly: true, reranker: makeFolder() }, async (index) => {
      const { results, notices } = await index.search('sleeps');
      assert.equal(results.length, 2);
      assert.match(notices.join(), /reranker was not used. .* is no transformers.js model/);
    }));
});
