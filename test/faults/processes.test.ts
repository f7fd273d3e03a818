import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { openIndex } from '../../src/engine/open';
import { runCli } from '../support/cli';
import {
  assetsWith,
  contentOf,
  freshContentOf,
  pathsFound,
  sampleProject,
  usingIndex,
} from '../support/sample-project';
import { DIST, eventually, makeFolder, writeFiles } from '../support/workspace';

const keywordsOnly = { keywordsOnly: true };

describe('several processes on one folder', () => {
  it('build one index between them', async () => {
    const root = makeFolder(sampleProject(30, 20));
    const command = (...args) => runCli([...args, '--root', root, '--keywords-only', '--json']);
    const runs = await Promise.all([command('index'), command('index'), command('search', 'socket')]);
    assert.deepEqual(
      runs.map(({ code }) => code),
      [0, 0, 0],
    );
    assert.doesNotMatch(runs.map(({ stderr }) => stderr).join(), /damaged|tried again/);
    assert.deepEqual([runs[0].json.chunks, runs[1].json.chunks, runs[2].json.results.length], [600, 600, 10]);
    assert.deepEqual(await usingIndex(root, keywordsOnly, contentOf), await freshContentOf(root, keywordsOnly));
  });

  it("see each other's writes, also after a compaction and a rebuild", () =>
    usingIndex({ 'a.txt': 'walrus' }, keywordsOnly, (writer) =>
      usingIndex(writer.root, keywordsOnly, async (reader) => {
        assert.deepEqual(await pathsFound(reader, 'walrus'), ['a.txt']);
        writeFiles(writer.root, { 'b.txt': 'walrus' });
        await writer.update(['b.txt']);
        await writer.finished();
        assert.deepEqual(await pathsFound(reader, 'walrus'), ['a.txt', 'b.txt']);
        fs.rmSync(path.join(writer.root, 'a.txt'));
        await writer.rebuild();
        assert.deepEqual(await pathsFound(reader, 'walrus'), ['b.txt']);
        assert.deepEqual((await reader.status()).notices, []);
      }),
    ));

  it('search while one writes, and take over when it dies', async () => {
    const [root, indexDirectory] = [makeFolder({ 'a.txt': 'walrus' }), makeFolder()];
    await usingIndex(root, { keywordsOnly: true, indexDirectory }, () => undefined);
    writeFiles(root, { 'b.txt': 'walrus' });
    // Its parser never starts, so it keeps the lock.
    const assets = assetsWith('chunk-worker.js', "return process.on('message', () => undefined);");
    for (const file of ['cli.js', 'commands.js']) {
      fs.rmSync(path.join(assets, file));
      fs.copyFileSync(path.join(DIST, file), path.join(assets, file));
    }
    const writer = spawn(process.execPath, [
      path.join(assets, 'cli.js'),
      'index',
      root,
      '--index-dir',
      indexDirectory,
      '--keywords-only',
    ]);
    const index = await openIndex({ root, indexDirectory, assets: DIST, keywordsOnly: true });
    try {
      await eventually(() => fs.readdirSync(indexDirectory).some((name) => name.startsWith('keywords.holder')));
      const updated = index.update();
      await eventually(async () => !(await index.status()).writer);
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
      assert.match((await runCli(['clean', '--all', '--index-dir', indexDirectory])).stderr, /is being written/);
      writer.kill('SIGKILL');
      await once(writer, 'close');
      await updated;
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'b.txt']);
      assert.equal((await index.status()).writer, true);
    } finally {
      writer.kill('SIGKILL');
      await index.close();
    }
  });
});
