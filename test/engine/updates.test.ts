import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  contentOf,
  filesIn,
  freshContentOf,
  pathsFound,
  sampleModule,
  sampleProject,
  usingIndex,
} from '../support/sample-project';
import { eventually, makeFolder, writeFiles } from '../support/workspace';

const keywordsOnly = { keywordsOnly: true };

async function searchWhileUpdating(index) {
  let done = false;
  const updated = index
    .update()
    .then(index.finished)
    .finally(() => (done = true));
  // A cached search does no I/O, so without the pause it would starve the writes of this same process.
  await eventually(async () => {
    assert.deepEqual(await pathsFound(index, 'walrus'), ['same.txt']);
    return done;
  });
  await updated;
}

describe('keeping the index in step', () => {
  it('follows files and folders that are saved, created, renamed and deleted', () =>
    usingIndex({ 'a.txt': 'walrus', 'lib/b.txt': 'heron', 'library/c.txt': 'heron' }, keywordsOnly, async (index) => {
      const at = (name) => path.join(index.root, name);
      writeFiles(index.root, { 'a.txt': 'otter', 'new/deep/d.txt': 'otter' });
      await index.update(['a.txt', 'new']);
      assert.deepEqual(await pathsFound(index, 'otter'), ['a.txt', 'new/deep/d.txt']);
      assert.deepEqual(await pathsFound(index, 'walrus'), []);

      fs.renameSync(at('lib'), at('src'));
      await index.update(['lib', 'src']);
      assert.deepEqual(await pathsFound(index, 'heron'), ['library/c.txt', 'src/b.txt']);

      fs.rmSync(at('new'), { recursive: true });
      fs.rmSync(at('a.txt'));
      await index.update(['new', 'a.txt']);
      assert.deepEqual(await index.files(), ['library/c.txt', 'src/b.txt']);

      writeFiles(index.root, { '.codeciteignore': 'src/' });
      await index.update(['.codeciteignore']);
      assert.deepEqual(await pathsFound(index, 'heron'), ['library/c.txt']);
    }));

  it('writes nothing on a restart', async () => {
    const [root, indexDirectory] = [makeFolder(sampleProject(2)), makeFolder()];
    const stamps = () => filesIn(indexDirectory).map((file) => `${file} ${fs.statSync(file).mtimeMs}`);
    const first = await usingIndex(root, { indexDirectory }, (index) => index.status());
    const before = stamps();
    assert.equal(first.embedded, 4);
    assert.deepEqual(await usingIndex(root, { indexDirectory }, (index) => index.status()), first);
    assert.deepEqual(stamps(), before);
  });

  it('finds an edit made while it was closed that kept the size and the time', async () => {
    const root = makeFolder({ 'a.txt': 'walrus' });
    const file = path.join(root, 'a.txt');
    fs.utimesSync(file, 1e9, 1e9);
    await usingIndex(root, keywordsOnly, () => undefined);
    fs.writeFileSync(file, 'badger');
    fs.utimesSync(file, 1e9, 1e9);
    assert.deepEqual(await usingIndex(root, keywordsOnly, (index) => pathsFound(index, 'badger')), ['a.txt']);
  });

  it('indexes, updates, reads and deletes odd paths, one at a time, in an odd index folder', () => {
    const names = [
      "it's",
      'say "so"',
      'a\\b',
      "end\\'",
      '100%_',
      'a%20b',
      '#[x](y)',
      'a==b',
      '`t`',
      "') OR ('1'='1",
      '数据/файл',
      '😀 ?',
    ]
      .map((name) => `${name}.txt`)
      .concat('slash\\')
      .sort();
    const indexDirectory = path.join(makeFolder(), "José's 100% #1 [индекс] %20?");
    const files = Object.fromEntries(names.map((name) => [name, 'walrus']));
    return usingIndex(files, { keywordsOnly: true, indexDirectory }, async (index) => {
      assert.deepEqual(await pathsFound(index, 'walrus'), names);
      assert.deepEqual(fs.readdirSync(path.dirname(indexDirectory)), [path.basename(indexDirectory)]);
      writeFiles(index.root, Object.fromEntries(names.map((name) => [name, 'badger'])));
      await index.update(names);
      assert.deepEqual(await pathsFound(index, 'badger'), names);
      for (const [at, name] of names.entries()) {
        assert.equal((await index.read(name))?.text, 'badger');
        fs.rmSync(path.join(index.root, name));
        await index.update([name]);
        assert.deepEqual(await index.files(), names.slice(at + 1));
      }
    });
  });

  for (const folder of ['new/index', 'docs']) {
    it(`does not index itself in ${folder}`, () => {
      const root = makeFolder({ 'docs/a.txt': 'walrus' });
      return usingIndex(root, { keywordsOnly: true, indexDirectory: path.join(root, folder) }, async (index) => {
        await index.update();
        assert.deepEqual(await index.files(), ['docs/a.txt']);
        assert.deepEqual((await index.details()).skipped, []);
      });
    });
  }

  it('searches during a branch switch, and embeds nothing on switching back', () => {
    const [main, other] = [sampleProject(8), sampleProject(6, 2, 1)];
    const indexDirectory = makeFolder();
    return usingIndex({ ...main, 'same.txt': 'walrus' }, { indexDirectory }, async (index) => {
      const checkOut = async (files) => {
        for (const name of Object.keys(main)) fs.rmSync(path.join(index.root, name), { force: true });
        writeFiles(index.root, files);
        await searchWhileUpdating(index);
      };
      const before = await contentOf(index);
      await checkOut(other);
      assert.notDeepEqual(await contentOf(index), before);
      const vectorFiles = filesIn(indexDirectory, /^vectors.*\//);
      await checkOut(main);
      assert.deepEqual(filesIn(indexDirectory, /^vectors.*\//), vectorFiles);
      assert.equal((await index.status()).embedded, before.chunks);
    });
  });

  it('searches while thousands of chunks are replaced, and ends like a fresh build', () =>
    usingIndex({ ...sampleProject(110, 20), 'same.txt': 'walrus' }, keywordsOnly, async (index) => {
      writeFiles(index.root, sampleProject(110, 20, 1));
      await searchWhileUpdating(index);
      assert.deepEqual(await contentOf(index), await freshContentOf(index.root, keywordsOnly));
    }));

  it('does nothing while paused, and catches up after', () =>
    usingIndex({ 'a.txt': 'walrus' }, keywordsOnly, async (index) => {
      await index.setPaused(true);
      writeFiles(index.root, { 'b.txt': 'walrus' });
      await index.update(['b.txt']);
      assert.equal((await index.status()).phase, 'paused');
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt']);
      await index.setPaused(false);
      await index.finished();
      assert.deepEqual(await pathsFound(index, 'walrus'), ['a.txt', 'b.txt']);
    }));

  it('frees what edits leave behind, without being asked', () => {
    const indexDirectory = makeFolder();
    return usingIndex(sampleProject(2), { keywordsOnly: true, indexDirectory }, async (index) => {
      for (let edition = 1; edition <= 25; edition++) {
        writeFiles(index.root, { 'pkg0/mod0.py': sampleModule(0, 2, edition) });
        await index.update(['pkg0/mod0.py']);
      }
      assert.ok(filesIn(indexDirectory, /\.manifest$/).length < 35);
      await index.finished();
      assert.equal(filesIn(indexDirectory, /\.manifest$/).length, 1);
    });
  });
});
