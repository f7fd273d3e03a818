import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import { openWorkspace } from '../../src/workspace/folder';
import { stepsOf } from '../../src/workspace/paths';
import { readDocument } from '../../src/workspace/read';
import { settledAt } from '../../src/workspace/stamp';
import { makeFolder } from '../support/workspace';
import { listed, named, withOwnHome, write } from './folders';

/** Permissions do not bind root, whom tests often run as, so the system call is made to fail instead. */
function failOn(call, ending, code) {
  const real = fs[call];
  mock.method(fs, call, (file, ...rest) => {
    if (String(file).endsWith(ending)) throw Object.assign(new Error(code), { code, path: file });
    return real(file, ...rest);
  });
}

describe('listing a folder', () => {
  withOwnHome();
  afterEach(() => mock.restoreAll());

  it('enters a folder that only the listing calls a link, as Windows does in OneDrive', async () => {
    const root = makeFolder(named('a/b', 'c'));
    mock.method(fs.Dirent.prototype, 'isDirectory', () => false);
    mock.method(fs.Dirent.prototype, 'isSymbolicLink', () => true);
    assert.deepEqual(await listed(root), ['a/b', 'c']);
  });

  it('lists only what is at or below the given paths, once each', async () => {
    const root = makeFolder({ '.gitignore': 'out', ...named('a/b/c', 'a/d', 'ab', 'e', 'out/x', 'node_modules/y') });
    const { files, skipped } = await openWorkspace(root).list([
      'a',
      'a/b/c',
      './e',
      'missing/f',
      'ab/g',
      'out/x',
      'node_modules/y',
      '../z',
    ]);
    assert.deepEqual(
      files.map((file) => file.path),
      ['a/b/c', 'a/d', 'e'],
    );
    assert.deepEqual(skipped, []);
    assert.deepEqual((await openWorkspace(root).list([])).files, []);
  });

  it('lists, allows and reads paths with odd characters', async () => {
    const names = [
      'a b/c d.ts',
      `"q" it's.ts`,
      '100%#.ts',
      '[id]/(x){y}.ts',
      'back\\slash.ts',
      '日本語/ü😀.ts',
      '..b',
      'new\nline',
      'C:x',
      '__proto__/a',
      'e\u0301',
    ];
    const root = makeFolder({ '.gitignore': '*.log', ...named(...names) });
    const workspace = openWorkspace(root, { exclude: ['**/slash.ts'] });
    assert.deepEqual(await workspace.allowed(names), names);
    for (const name of names) {
      assert.equal((await workspace.list([name])).files[0]?.path, name);
      assert.equal((await readDocument(root, name)).document?.text, 'text\n');
    }
  });

  it('takes no path that leaves the root, on either system', async () => {
    assert.deepEqual(stepsOf('a\\b/c', path.win32), ['a', 'b', 'c']);
    for (const file of ['C:\\a', 'C:a', '\\\\host\\share\\a', 'a\\..\\..\\b'])
      assert.equal(stepsOf(file, path.win32), undefined);
    const outer = makeFolder(named('inner/a', 'b'));
    for (const file of ['../b', path.join(outer, 'b')]) {
      assert.deepEqual(await openWorkspace(path.join(outer, 'inner')).allowed([file]), []);
      assert.equal((await readDocument(path.join(outer, 'inner'), file)).reason, 'outside the workspace');
    }
  });

  it('names links and pipes, and neither follows nor opens them', async () => {
    const root = makeFolder(named('a', '.env'));
    const links = { loop: '.', self: 'self', dangling: 'nowhere', outside: makeFolder(named('b')), innocent: '.env' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, name));
    execFileSync('mkfifo', ['pipe', '.gitignore'], { cwd: root });
    const { files, skipped } = await openWorkspace(root).list();
    assert.deepEqual(
      files.map((file) => file.path),
      ['a'],
    );
    assert.deepEqual(
      skipped.filter((row) => /link/.test(row.reason)).map((row) => row.path),
      Object.keys(links).sort(),
    );
    assert.match(skipped.find((row) => row.path === 'pipe').reason, /not a regular file/);
    assert.match((await readDocument(root, 'pipe')).reason, /not a regular file/);
    for (const file of ['innocent', 'outside/b']) assert.match((await readDocument(root, file)).reason, /link/);
  });

  it('opens a root that is itself a link', async () => {
    const link = path.join(makeFolder(), 'link');
    fs.symlinkSync(makeFolder(named('a')), link);
    assert.deepEqual(await listed(link), ['a']);
    assert.equal((await readDocument(link, 'a')).outcome, 'read');
  });

  it('names a file whose name is not UTF-8', async () => {
    const root = makeFolder();
    fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/caf`), Buffer.from([0xe9])]), 'text');
    assert.match((await openWorkspace(root).list()).skipped[0].reason, /not UTF-8/);
  });

  it('marks a folder that cannot be read as a transient fault, and goes on', async () => {
    const root = makeFolder(named('a/x', 'locked/y', 'z'));
    failOn('readdirSync', 'locked', 'EACCES');
    const { files, skipped } = await openWorkspace(root).list();
    assert.deepEqual(
      files.map((file) => file.path),
      ['a/x', 'z'],
    );
    assert.deepEqual(
      skipped.map((row) => [row.path, row.isTransient]),
      [['locked', true]],
    );
    assert.match(skipped[0].reason, /permission denied/);
  });

  it('holds a folder back while its rules cannot be read', async () => {
    const workspace = openWorkspace(makeFolder({ 'a/.gitignore': 'private', ...named('a/private', 'b') }));
    failOn('readFileSync', '.gitignore', 'EIO');
    assert.deepEqual(
      (await workspace.list()).skipped.map((row) => [row.path, row.isTransient]),
      [['a', true]],
    );
    assert.deepEqual(await workspace.allowed(['a/private', 'b']), ['b']);
  });

  it('rejects when the root is missing, rather than list nothing', async () => {
    await assert.rejects(openWorkspace(path.join(makeFolder(), 'missing')).list(), /missing does not exist/);
  });

  it('tells a file that vanished from one that cannot be read', async () => {
    const root = makeFolder(named('a', 'locked', 'vanishing'));
    failOn('lstatSync', 'vanishing', 'ENOENT');
    failOn('openSync', 'locked', 'EACCES');
    assert.deepEqual(await listed(root), ['a', 'locked']);
    assert.deepEqual(await readDocument(root, 'vanishing'), { outcome: 'gone' });
    assert.deepEqual(await readDocument(root, 'a/below'), { outcome: 'gone' });
    assert.equal((await readDocument(root, 'locked')).isTransient, true);
  });

  describe('stamps', () => {
    const stamp = async (root, options = {}) => (await openWorkspace(root, options).list()).files[0].stamp;

    it('stay while the file does, and change with the encoding setting', async () => {
      const root = makeFolder(named('a'));
      assert.equal(await stamp(root), await stamp(root));
      assert.notEqual(await stamp(root), await stamp(root, { encoding: 'gbk' }));
    });

    it('change on every same-size edit with a restored time, however soon it comes', async () => {
      const root = makeFolder();
      const stamps = new Set();
      for (let digit = 0; digit < 10; digit++) {
        fs.utimesSync(path.join(write(root, { a: String(digit) }), 'a'), 1000, 1000);
        stamps.add(await stamp(root));
      }
      assert.equal(stamps.size, 10);
    });

    it('settle later where times are whole seconds, and do not wait for a time in the future', () => {
      assert.equal(settledAt({ mtimeMs: 5000, ctimeMs: 5000 }), 7000);
      assert.equal(settledAt({ mtimeMs: 5000, ctimeMs: 5000.5 }), 5020.5);
      assert.equal(settledAt({ mtimeMs: 5000, ctimeMs: Date.now() + 3_600_000 }), 0);
    });
  });
});
