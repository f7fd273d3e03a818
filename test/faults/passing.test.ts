import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { openIndex } from '../../src/engine/open';
import { withLock } from '../../src/store/lock';
import { fakeEmbedder } from '../support/fake-embedder';
import { contentOf, freshContentOf, pathsFound, sampleProject, usingIndex } from '../support/sample-project';
import { DIST, eventually, makeFolder, writeFiles } from '../support/workspace';

const keywordsOnly = { keywordsOnly: true };

describe('a passing fault', () => {
  it('of a full disk is named, and destroys nothing', async () => {
    const root = makeFolder(sampleProject(3));
    const before = await usingIndex(root, keywordsOnly, contentOf);
    const noise = Array.from({ length: 4000 }, (_, at) => `# note ${at} ${randomBytes(6).toString('hex')}\n`).join('');
    writeFiles(root, { 'pkg0/mod0.py': noise });
    // No file may grow past a few kilobytes.
    const cli = [process.execPath, path.join(DIST, 'cli.js'), 'index', root, '--keywords-only'];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 16; exec "$@"', 'sh', ...cli], { encoding: 'utf8' });
    assert.equal(status, 1);
    assert.match(stderr, /no room to write in .* Free some disk space/);

    const index = await openIndex({ root, assets: DIST, keywordsOnly: true });
    assert.deepEqual(await contentOf(index), before);
    await index.update();
    await index.finished();
    assert.deepEqual(await contentOf(index), await freshContentOf(root, keywordsOnly));
    assert.deepEqual((await index.status()).notices, []);
    await index.close();
  });

  it('of the embedder leaves keywords and vectors as they are, and is retried', async () => {
    const server = await fakeEmbedder();
    await usingIndex({ 'a.txt': 'walrus' }, { embedder: server.settings() }, async (index) => {
      server.model.down = true;
      writeFiles(index.root, { 'b.txt': 'walrus and heron' });
      await index.update();
      await assert.rejects(index.finished(), /runner stopped/);
      const { results, notices } = await index.search('heron');
      assert.equal(results[0].path, 'b.txt');
      assert.match(notices.join(), /Only keywords were searched/);
      const status = await index.status();
      assert.equal(status.embedded, 1);
      assert.match(status.notices.join('\n'), /^The meaning pass stopped and will be tried again.*$/);

      server.model.down = false;
      await eventually(async () => (await index.status()).notices.length === 0);
      assert.equal((await index.status()).embedded, 2);
    }).finally(server.close);
  });

  it('of a lock that is held is waited out', () => {
    const indexDirectory = makeFolder();
    return usingIndex({ 'a.txt': 'walrus' }, { keywordsOnly: true, indexDirectory }, async (index) => {
      writeFiles(index.root, { 'a.txt': 'heron' });
      let updated;
      await withLock(indexDirectory, 'keywords', { signal: new AbortController().signal }, async () => {
        updated = index.update(['a.txt']);
        await eventually(async () => !(await index.status()).writer);
        assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
      });
      await updated;
      assert.deepEqual(await pathsFound(index, 'heron'), ['a.txt']);
    });
  });
});
