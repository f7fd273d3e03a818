// Each fixture is a small project with all that the first build of that format stored for it. Never make one again.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { ChatStore } from '../../src/chats/chat-store';
import { FeedbackStore } from '../../src/chats/feedback-store';
import { openIndex } from '../../src/engine/open';
import { assetsWith, contentOf, freshContentOf, usingIndex } from '../support/sample-project';
import { DIST, eventually, makeFolder } from '../support/workspace';

const QUERIES = ['follow_redirects', 'cafe', 'what happens when the network is slow?'];

/** Makes a parser say that it has started, and then wait for the file `gate`. */
const parsersHeldBy = (started: string, gate: string) => `
  require('fs').writeFileSync(${JSON.stringify(started)}, '');
  while (!require('fs').existsSync(${JSON.stringify(gate)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;

describe('what format 1 stored', () => {
  let at;
  beforeEach(() => {
    const folder = makeFolder(unzipSync(fs.readFileSync(path.join(import.meta.dirname, 'fixtures/format-1.zip'))));
    at = (name) => path.join(folder, name);
  });

  it('is searched as it stands, like a new index', async () => {
    const index = await openIndex({ root: at('project'), indexDirectory: at('index'), assets: DIST });
    try {
      const found = await contentOf(index, QUERIES);
      const places = ({ results, ...counts }) => [counts, results.map(({ query, path, text }) => [query, path, text])];
      assert.equal(found.embedded, 2);
      assert.deepEqual(places(found), places(await freshContentOf(at('project'), {}, QUERIES)));
      assert.deepEqual((await index.status()).notices, []);
    } finally {
      await index.close();
    }
  });

  for (const [what, option, folder] of [
    ['its own vectors', 'indexDirectory', 'index'],
    ['published vectors', 'sharedVectors', 'published'],
  ]) {
    it(`needs no embedding, given ${what}`, () => {
      const assets = assetsWith('embed-worker.js', 'throw new Error("The model was run.");');
      return usingIndex(at('project'), { [option]: at(folder), assets }, async (index) => {
        const { embedded, notices } = await index.status();
        assert.deepEqual([embedded, notices], [2, []]);
      });
    });
  }

  it('gains the code graph and keeps its vectors, and is searched while its files are read again', async () => {
    const [started, gate] = [at('started'), at('gate')];
    const assets = assetsWith('chunk-worker.js', parsersHeldBy(started, gate));
    fs.rmSync(path.join(assets, 'embed-worker.js'));
    fs.writeFileSync(path.join(assets, 'embed-worker.js'), 'throw new Error("The model was run.");');
    const index = await openIndex({ root: at('project'), indexDirectory: at('index'), assets });
    try {
      const updating = index.update();
      await eventually(() => fs.existsSync(started));
      const { results } = await index.search('follow_redirects', { mode: 'keywords' });
      assert.equal(results[0].path, 'src/redirects.py');
      assert.match((await index.callers('follow_redirects')).notices.join(), /indexed by an earlier release/);
      fs.writeFileSync(gate, '');
      await updating;
      await index.finished();
      const { symbols, notices } = await index.callers('follow_redirects');
      assert.deepEqual([symbols.map(({ path }) => path), notices], [['src/redirects.py'], []]);
      const status = await index.status();
      assert.deepEqual([status.embedded, status.notices], [2, []]);
    } finally {
      await index.close();
    }
  });

  it('has its chats and ratings whole', async () => {
    const { format, ...chat } = JSON.parse(fs.readFileSync(at('storage/chat-1.json'), 'utf8'));
    assert.deepEqual([format, await new ChatStore(at('storage')).load('chat-1')], [1, chat]);
    const { queries } = await new FeedbackStore(at('storage')).exportSet('ratings');
    assert.deepEqual(queries[0].spans, [{ path: 'src/redirects.py', startLine: 1, endLine: 5 }]);
  });
});
