import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { spawnIndex } from '../../src/engine/client';
import { openIndex } from '../../src/engine/open';
import { startParsers } from '../../src/indexing/parsers';
import { assetsWith, pathsFound, usingIndex } from '../support/sample-project';
import { eventually, isRunning, makeFolder, writeFiles } from '../support/workspace';

/** Assets whose parser runs `fault` when it makes the rows of a text that starts with "poison". */
const poisoned = (fault) =>
  assetsWith(
    'chunk-worker.js',
    `const { split } = String.prototype;
    String.prototype.split = function (...values) {
      if (this.startsWith('poison') && new Error().stack.includes('rowsOf')) { ${fault} }
      return split.apply(this, values);
    };`,
  );

/** Makes a native library fail to load, as it does on a system that it was not built for. */
const refusing = (library) =>
  `const { dlopen } = process;
  process.dlopen = (module, file, ...rest) => {
    if (file.includes('${library}')) throw new Error("version GLIBC_2.99 not found");
    return dlopen(module, file, ...rest);
  };`;

describe('a parser', () => {
  const files = { 'a.txt': 'walrus', 'b.txt': 'poison walrus', 'c.txt': 'walrus' };

  for (const [how, fault] of Object.entries({ throws: 'throw new Error("trap")', exits: 'process.exit(1)' })) {
    it(`that ${how} has its file set aside and named, until the file changes`, () =>
      usingIndex(files, { assets: poisoned(fault), keywordsOnly: true }, async (index) => {
        assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'c.txt']);
        const [skipped, ...others] = (await index.details()).skipped;
        assert.deepEqual([skipped.path, others], ['b.txt', []]);
        assert.match(skipped.reason, /set aside: its parser failed/);
        writeFiles(index.root, { 'b.txt': 'walrus' });
        await index.update(['b.txt']);
        assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'b.txt', 'c.txt']);
      }));
  }

  it('that hangs is ended, and the files behind it are parsed', async () => {
    const assets = poisoned('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);');
    const parsers = startParsers({ root: makeFolder(files), assets, options: {} }, 1, false, 3000);
    const [hung, next] = await Promise.all(
      ['b.txt', 'c.txt'].map((path) => parsers.run({ path, size: 1, stamp: '1' })),
    );
    await parsers.close();
    assert.deepEqual(hung, {
      outcome: 'skipped',
      reason: 'set aside: its parser failed (it took more than 3 seconds)',
    });
    assert.equal(next.outcome, 'chunked');
  });

  it('that hangs does not outlive an engine that is killed', async () => {
    const note = path.join(makeFolder(), 'pids');
    const assets =
      poisoned(`require('node:fs').writeFileSync(${JSON.stringify(note)}, process.pid + ' ' + process.ppid);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`);
    const index = spawnIndex({ root: makeFolder(files), assets, keywordsOnly: true }, () => undefined);
    const updated = index.update().catch(() => undefined);
    const pids = await eventually(() => fs.existsSync(note) && fs.readFileSync(note, 'utf8'));
    const [parser, engine] = pids.split(' ').map(Number);
    process.kill(engine, 'SIGKILL');
    await Promise.all([index.close(), updated]);
    await eventually(() => !isRunning(parser));
  });
});

describe('a native library that cannot load', () => {
  it('is named with its reason, for LanceDB', async () => {
    const assets = assetsWith('engine.js', refusing('lancedb'));
    const index = spawnIndex({ root: makeFolder(), assets }, () => undefined);
    await assert.rejects(index.update(), /LanceDB cannot load on \w+-\w+: version GLIBC_2.99 not found/);
    assert.equal((await index.status()).phase, 'failed');
    await index.close();
  });

  it('leaves keywords working, for ONNX Runtime', async () => {
    const assets = assetsWith('embed-worker.js', refusing('onnxruntime'));
    const index = await openIndex({ root: makeFolder({ 'a.txt': 'walrus' }), assets });
    await index.update();
    await assert.rejects(index.finished(), /ONNX Runtime .* version GLIBC_2.99 not found/);
    assert.equal((await index.search('walrus')).results[0].path, 'a.txt');
    assert.match((await index.status()).notices.join(), /keywords work.*GLIBC_2.99/);
    await index.close();
  });
});
