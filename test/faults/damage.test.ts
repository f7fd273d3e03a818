import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { chooseEmbedder } from '../../src/embedding/choose';
import { unitVector } from '../../src/embedding/embedder';
import { openStore } from '../../src/store/store';
import { runCli } from '../support/cli';
import { contentOf, filesIn, pathsFound, sampleProject, usingIndex } from '../support/sample-project';
import { DIST, makeFolder, writeFiles } from '../support/workspace';

const HARMS = {
  missing: (file) => fs.rmSync(file),
  truncated: (file) => fs.truncateSync(file, fs.statSync(file).size >> 1),
  garbled(file) {
    const bytes = fs.readFileSync(file);
    const at = bytes.length >> 1;
    fs.writeFileSync(file, bytes.fill('garbage', at, Math.min(at + 7, bytes.length)));
  },
};

const largest = (files) => files.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)[0];

describe('a damaged index', () => {
  const root = makeFolder(sampleProject(2));
  const sound = makeFolder();
  const expected = {};

  function copy() {
    const directory = makeFolder();
    fs.cpSync(sound, directory, { recursive: true });
    return directory;
  }

  async function check(harm, keywordsOnly, notices) {
    const indexDirectory = copy();
    harm(indexDirectory);
    await usingIndex(root, { indexDirectory, keywordsOnly }, async (index) => {
      assert.deepEqual(await contentOf(index), expected[keywordsOnly]);
      assert.match((await index.status()).notices.join('\n'), notices);
    });
  }

  const ONE_NOTICE = /^The .*index was damaged and is being built again.*$/;

  before(async () => {
    for (const keywordsOnly of [true, false]) {
      expected[keywordsOnly] = await usingIndex(root, { indexDirectory: sound, keywordsOnly }, contentOf);
    }
  });

  const KEYWORD_FILES = {
    'data file': /^chunks.*\/data\//,
    'full-text index': /^chunks.*invert\.lance$/,
    "table's manifest": /^chunks.*\.manifest$/,
  };
  for (const [kind, pattern] of Object.entries(KEYWORD_FILES)) {
    for (const [how, harm] of Object.entries(HARMS)) {
      it(`is rebuilt with a notice when a ${kind} is ${how}`, () =>
        check((directory) => harm(largest(filesIn(directory, pattern))), true, ONE_NOTICE));
    }
  }

  for (const how of ['missing', 'truncated']) {
    it(`is rebuilt when its own manifest is ${how}`, () =>
      check((directory) => HARMS[how](path.join(directory, 'codecite-index.json')), true, ONE_NOTICE));
  }

  it('is rebuilt when a vector is garbled', () =>
    check((directory) => HARMS.garbled(largest(filesIn(directory, /^vectors.*\/data\//))), false, ONE_NOTICE));

  for (const table of ['chunks', 'vectors']) {
    it(`is rebuilt when the whole table of ${table} is missing`, () => {
      const name = fs.readdirSync(sound).find((name) => name.startsWith(table) && name.endsWith('.lance'));
      return check(
        (directory) => fs.rmSync(path.join(directory, name), { recursive: true }),
        table === 'chunks',
        ONE_NOTICE,
      );
    });
  }

  it('is rebuilt when the vector index is truncated', async () => {
    const indexDirectory = copy();
    const { id } = chooseEmbedder({ provider: 'bundled' }, { assets: DIST, threads: 1, lowPriority: false });
    const table = (await openStore(indexDirectory, root, assert.fail)).vectorsOf(id);
    const vectorOf = (key) => unitVector(Array.from({ length: 384 }, (_, at) => Math.sin(key * at + key)));
    await table.add(Array.from({ length: 2100 }, (_, key) => ({ key, vector: vectorOf(key + 1) })));
    await table.tidy({ passRunning: false });
    HARMS.truncated(largest(filesIn(indexDirectory, /^vectors.*\/_indices\//)));
    await usingIndex(root, { indexDirectory }, async (index) => {
      assert.deepEqual(await contentOf(index), expected[false]);
      assert.match((await index.status()).notices.join('\n'), ONE_NOTICE);
    });
  });

  it('is rebuilt even without its checksums, in a folder whose name sounds like a transient fault', async () => {
    const indexDirectory = path.join(makeFolder(), 'memory quota busy');
    fs.renameSync(copy(), indexDirectory);
    fs.rmSync(path.join(indexDirectory, 'chunks.seal'));
    HARMS.missing(largest(filesIn(indexDirectory, KEYWORD_FILES['data file'])));
    assert.deepEqual(await usingIndex(root, { indexDirectory, keywordsOnly: true }, contentOf), expected[true]);
  });

  it('loses nothing when only its bookkeeping is spoilt', () => {
    const harm = (directory) => filesIn(directory, /\.(seal|txn)$|hint\.json$/).forEach(HARMS.truncated);
    return check(harm, true, /^$/);
  });

  for (const command of [['index'], ['status'], ['search', 'socket']]) {
    it(`is healed by "codecite ${command[0]}"`, async () => {
      const directory = copy();
      HARMS.garbled(largest(filesIn(directory, KEYWORD_FILES['data file'])));
      const run = await runCli([...command, '--root', root, '--index-dir', directory, '--keywords-only', '--json']);
      assert.equal(run.code, 0);
      assert.match(run.stderr.trim(), ONE_NOTICE);
      assert.ok(run.json.chunks === expected[true].chunks || run.json.results.length > 0);
    });
  }

  it('is noticed while it is open, and so is its removal', () => {
    const indexDirectory = makeFolder();
    return usingIndex({ 'a.txt': 'walrus' }, { indexDirectory, keywordsOnly: true }, async (index) => {
      filesIn(indexDirectory, KEYWORD_FILES['data file']).forEach(HARMS.missing);
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
      assert.match((await index.status()).notices.join('\n'), ONE_NOTICE);

      await index.finished();
      fs.rmSync(indexDirectory, { recursive: true });
      writeFiles(index.root, { 'b.txt': 'walrus' });
      await index.update(['b.txt']);
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'b.txt']);
      assert.ok(fs.existsSync(path.join(indexDirectory, 'codecite-index.json')));
    });
  });
});
