import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { INDEX_FORMAT } from '../../src/store/manifest';
import { runCli } from '../support/cli';
import { filesIn, pathsFound, usingIndex } from '../support/sample-project';
import { makeFolder, writeFiles } from '../support/workspace';

const contentsOf = (directory, pattern) => filesIn(directory, pattern).map((file) => [file, fs.readFileSync(file)]);

function setFormat(directory, format) {
  const file = path.join(directory, 'codecite-index.json');
  fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(fs.readFileSync(file, 'utf8')), format }));
}

describe('an index of another format', () => {
  it('is built again if older, and keeps its vectors and all that is not its own', async () => {
    const [root, indexDirectory] = [makeFolder({ 'a.txt': 'walrus' }), makeFolder({ 'chats/1.json': '{}' })];
    await usingIndex(root, { indexDirectory }, () => undefined);
    const [kept, chunks] = [contentsOf(indexDirectory, /^(chats|vectors)/), filesIn(indexDirectory, /^chunks-/)];
    setFormat(indexDirectory, INDEX_FORMAT - 1);
    await usingIndex(root, { indexDirectory }, async (index) => {
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
      assert.match((await index.status()).notices.join(), /older Codecite/);
    });
    assert.deepEqual(chunks.filter(fs.existsSync), []);
    assert.deepEqual(contentsOf(indexDirectory, /^(chats|vectors)/), kept);
  });

  it('is left untouched if newer, also by a process that had it open', () => {
    const indexDirectory = makeFolder();
    return usingIndex({ 'a.txt': 'walrus' }, { indexDirectory, keywordsOnly: true }, async (index) => {
      setFormat(indexDirectory, INDEX_FORMAT + 1);
      const before = contentsOf(indexDirectory);
      writeFiles(index.root, { 'a.txt': 'heron' });
      await assert.rejects(index.update(), /newer Codecite/);
      const { code, stderr } = await runCli(['index', index.root, '--index-dir', indexDirectory, '--rebuild']);
      assert.equal(code, 1);
      assert.match(stderr, /newer Codecite .* Update Codecite/);
      assert.deepEqual(contentsOf(indexDirectory), before);
    });
  });
});
