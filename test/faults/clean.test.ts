import assert from 'node:assert/strict';
import fs from 'node:fs';
import { runCli } from '../support/cli';
import { usingIndex } from '../support/sample-project';
import { eventually, makeFolder } from '../support/workspace';

async function indexed(options = {}) {
  const root = makeFolder({ 'a.txt': 'walrus' });
  const { directory } = await usingIndex(root, { keywordsOnly: true, ...options }, (index) => index.details());
  return { root, directory };
}

describe('stored indexes', () => {
  const usual = process.env.CODECITE_CACHE_DIR;
  beforeEach(() => (process.env.CODECITE_CACHE_DIR = makeFolder()));
  after(() => (process.env.CODECITE_CACHE_DIR = usual));

  it('of folders that are gone are removed at the next start', async () => {
    const gone = await indexed();
    fs.rmSync(gone.root, { recursive: true });
    const kept = await indexed();
    await eventually(() => !fs.existsSync(gone.directory));
    assert.ok(fs.existsSync(kept.directory));
  });

  it('are listed and freed by "codecite clean"', async () => {
    const [gone, named, last] = [await indexed(), await indexed(), await indexed()];
    fs.rmSync(gone.root, { recursive: true });
    const { removed, indexes } = (await runCli(['clean', named.root, '--json'])).json;
    assert.deepEqual(removed, [gone.root, named.root]);
    assert.deepEqual(
      indexes.map(({ root, bytes }) => [root, bytes > 0]),
      [[last.root, true]],
    );
    assert.match((await runCli(['clean', '--all'])).stdout, /Removed the index of .*\nNo index is stored/);
    assert.deepEqual(
      [gone, named, last].filter(({ directory }) => fs.existsSync(directory)),
      [],
    );
    assert.deepEqual(fs.readdirSync(last.root), ['a.txt']);
  });

  it("in a folder of the user's are freed without the user's files, or the other indexes", async () => {
    const cached = await indexed();
    const { directory } = await indexed({ indexDirectory: makeFolder({ 'notes.txt': 'mine' }) });
    assert.equal((await runCli(['clean', '--all', '--index-dir', directory])).code, 0);
    assert.deepEqual(fs.readdirSync(directory), ['notes.txt']);
    assert.ok(fs.existsSync(cached.directory));
  });
});
