import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { openIndex } from '../../src/engine/open';
import { withLock } from '../../src/store/lock';
import { fakeEmbedder } from '../support/fake-embedder';
import { contentOf, freshContentOf, pathsFound, sampleProject, usingIndex } from '../support/sample-project';
import { DIST, eventually, makeFolder, writeFiles } from '../support/workspace';

const keywordsOnly = { keywordsOnly: true };

/** Runs the built CLI after `prelude`, a shell command that ends where a program's name would stand. */
function runAfter(prelude: string, ...args: string[]) {
  const cli = [process.execPath, path.join(DIST, 'cli.js'), ...args, '--keywords-only'];
  return spawnSync('sh', ['-c', `${prelude} "$@"`, 'sh', ...cli], { encoding: 'utf8' });
}

/** Permissions hold for root only once it has given up its right to pass them by. */
const BOUND_BY_PERMISSIONS = process.getuid() === 0 ? 'exec setpriv --bounding-set=-dac_override' : 'exec';

describe('a transient fault', () => {
  it('of a size limit that cuts the end off a file is named, in a first build and in a later one', async () => {
    const [root, indexDirectory] = [makeFolder({ 'a.py': 'def walrus(): ...' }), makeFolder()];
    // 2 kB, where the rows of one small file take 3.
    const indexCramped = () => runAfter('ulimit -f 4; exec', 'index', root, '--index-dir', indexDirectory);
    for (const [name, known] of [
      ['walrus', []],
      ['heron', ['a.py']],
    ]) {
      writeFiles(root, { 'a.py': `def ${name}(): ...` });
      const { status, stderr } = indexCramped();
      assert.equal(status, 1);
      assert.match(stderr, /^There is no room to write in .*ulimit -f\)\.\n$/);

      const index = await openIndex({ root, indexDirectory, assets: DIST, keywordsOnly: true });
      assert.deepEqual(await index.files(), known);
      await index.update();
      assert.deepEqual(await pathsFound(index, name), ['a.py']);
      assert.deepEqual((await index.status()).notices, []);
      await index.close();
    }
  });

  it('of a read-only index folder is named, and searches go on', async () => {
    const [root, indexDirectory] = [makeFolder({ 'a.txt': 'walrus' }), makeFolder()];
    await usingIndex(root, { keywordsOnly: true, indexDirectory }, contentOf);
    writeFiles(root, { 'b.txt': 'heron' });
    const run = (...args) => runAfter(BOUND_BY_PERMISSIONS, ...args, '--root', root, '--index-dir', indexDirectory);
    fs.chmodSync(indexDirectory, 0o555);
    try {
      const [indexed, searched] = [run('index'), run('search', 'walrus', '--encoding', 'latin1')];
      assert.deepEqual([indexed.status, searched.status], [1, 0]);
      assert.match(searched.stdout, /a\.txt/);
      for (const { stderr } of [indexed, searched]) {
        assert.match(stderr, /Access to .* was refused\. Check its permissions, or use another index folder\./);
        assert.doesNotMatch(stderr, /EACCES/);
      }
    } finally {
      fs.chmodSync(indexDirectory, 0o755);
    }
  });

  it('of a full disk is named, and destroys nothing', async () => {
    const root = makeFolder(sampleProject(3));
    const before = await usingIndex(root, keywordsOnly, contentOf);
    const noise = Array.from({ length: 4000 }, (_, at) => `# note ${at} ${randomBytes(6).toString('hex')}\n`).join('');
    writeFiles(root, { 'pkg0/mod0.py': noise });
    // No file may grow past a few kilobytes.
    const { status, stderr } = runAfter('ulimit -f 16; exec', 'index', root);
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
