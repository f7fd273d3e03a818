import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { openWorkspace } from '../../src/workspace/folder';
import { makeFolder } from '../support/workspace';
import { git, listed, named, repository, withOwnHome, write } from './folders';

const gitFiles = (root) => git(root, 'ls-files', '-z', '-co', '--exclude-standard').split('\0').filter(Boolean).sort();

/** Also holds git to the expected answer, so that a fixture cannot pass by ignoring nothing. */
async function check(root, expected) {
  assert.deepEqual(gitFiles(root), expected);
  assert.deepEqual(await listed(root), expected);
}

describe("git's rules", () => {
  withOwnHome();

  it('follows nested files and negation', async () => {
    const root = repository({
      '.gitignore': '*.log\n!keep.log\nbuild/\n/top.txt\nout/\n!out/back.txt\n',
      'sub/.gitignore': '!*.log\n!build/\nlocal.txt\n',
      ...named('a.log', 'keep.log', 'top.txt', 'build/x', 'out/back.txt', 'local.txt'),
      ...named('sub/a.log', 'sub/top.txt', 'sub/build/x', 'sub/deep/local.txt'),
    });
    await check(root, [
      '.gitignore',
      'keep.log',
      'local.txt',
      'sub/.gitignore',
      'sub/a.log',
      'sub/build/x',
      'sub/top.txt',
    ]);
  });

  it('ranks .gitignore over info/exclude over the global file', async () => {
    write(process.env.HOME, { '.config/git/ignore': 'a\nb\nc\n' });
    const root = repository({ '.gitignore': '!a\n!d\n', ...named('a', 'b', 'c', 'd', 'e') });
    write(root, { '.git/info/exclude': '!b\nd\ne\n' });
    await check(root, ['.gitignore', 'a', 'b', 'd']);
  });

  it('finds core.excludesFile through an include, and sees it change', async () => {
    const root = repository(named('a', 'b'));
    write(process.env.HOME, {
      '.gitconfig': '[include]\npath = more\n',
      more: '[core]\nexcludesFile = "~/my ignores"\n',
      'my ignores': 'a\n',
      other: 'b\n',
    });
    await check(root, ['b']);
    git(root, 'config', 'core.excludesFile', '~/other');
    await check(root, ['a']);
  });

  it('keeps tracked files that a rule matches, and only those', async () => {
    const root = repository({
      '.gitignore': 'dist/\n*.log\n',
      ...named('dist/a/in.js', 'dist/a/out.js', 'in.log', 'out.log'),
    });
    await check(root, ['.gitignore']);
    git(root, 'add', '-f', 'dist/a/in.js', 'in.log');
    await check(root, ['.gitignore', 'dist/a/in.js', 'in.log']);
  });

  it('minds case unless core.ignoreCase is set', async () => {
    const root = repository({ '.gitignore': '*.log\n', ...named('A.LOG') });
    git(root, 'config', 'core.ignoreCase', 'false');
    await check(root, ['.gitignore', 'A.LOG']);
    git(root, 'config', 'core.ignoreCase', 'true');
    await check(root, ['.gitignore']);
  });

  it('applies the rules above the opened folder', async () => {
    const root = repository({ '.gitignore': '*.tmp\n/apps/web/cache\n', 'apps/.gitignore': 'web/b\n' });
    write(root, named('apps/web/a.tmp', 'apps/web/t.tmp', 'apps/web/cache/x', 'apps/web/b', 'apps/web/c'));
    git(root, 'add', '-f', 'apps/web/t.tmp');
    await check(path.join(root, 'apps/web'), ['c', 't.tmp']);
  });

  for (const rule of ['scratch/', '*', 'scratch/project/*']) {
    it(`indexes an opened folder that the repository above ignores with ${rule}`, async () => {
      const root = repository({ '.gitignore': rule });
      const opened = write(path.join(root, 'scratch/project'), { '.gitignore': 'b', ...named('a', 'b') });
      assert.deepEqual(gitFiles(opened), []);
      assert.deepEqual(await listed(opened), ['.gitignore', 'a']);
    });
  }

  it('starts afresh in a nested repository', async () => {
    const root = repository({ '.gitignore': '*.txt\n', ...named('a.txt', 'inner/a.txt', 'inner/b') });
    git(path.join(root, 'inner'), 'init', '-q');
    write(root, { 'inner/.git/info/exclude': 'b\n' });
    await check(path.join(root, 'inner'), ['a.txt']);
    assert.deepEqual(await listed(root), ['.gitignore', 'inner/a.txt']);
  });

  it('follows the .git file of a worktree and of a submodule', async () => {
    const main = repository(named('tracked.log'));
    git(main, 'add', '.');
    git(main, 'commit', '-qm', 'first');
    write(main, { '.git/info/exclude': '*.log\n' });
    const tree = path.join(makeFolder(), 'tree');
    git(main, 'worktree', 'add', '-q', tree);
    await check(write(tree, named('new.log', 'a')), ['a', 'tracked.log']);

    const outer = repository();
    git(outer, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', main, 'lib');
    write(outer, { '.git/modules/lib/info/exclude': '*.log\n', ...named('lib/new.log') });
    assert.deepEqual(await listed(outer), ['.gitmodules', 'lib/tracked.log']);
  });

  it('honours .gitignore and the global file in a folder that is no repository', async () => {
    write(process.env.HOME, { '.config/git/ignore': 'c\n' });
    assert.deepEqual(await listed(makeFolder({ '.gitignore': 'a', ...named('a', 'b', 'c') })), ['.gitignore', 'b']);
  });

  it('honours the rule files where git is not installed', async () => {
    const root = write(repository({ '.gitignore': 'a', ...named('a', 'b', 'c') }), { '.git/info/exclude': 'c' });
    process.env.PATH = makeFolder();
    assert.deepEqual(await listed(root), ['.gitignore', 'b']);
  });

  it("runs no program that the repository's config names", async () => {
    const root = repository({ '.gitignore': '*.log\n', ...named('a.log') });
    git(root, 'add', '-f', 'a.log');
    const trace = path.join(makeFolder(), 'ran');
    git(root, 'config', 'core.fsmonitor', `echo > '${trace}'; false`);
    assert.deepEqual(await listed(root), ['.gitignore', 'a.log']);
    assert.equal(fs.existsSync(trace), false);
    gitFiles(root);
    assert.equal(fs.existsSync(trace), true, 'plain git does run it');
  });

  for (const encoding of ['utf8', 'utf16le', 'utf16be']) {
    it(`reads a .gitignore saved as ${encoding} with a byte-order mark and CRLF`, async () => {
      const rules = iconv.encode('a\r\ncafé/\r\n', encoding, { addBOM: true });
      assert.deepEqual(await listed(makeFolder({ '.gitignore': rules, ...named('a', 'b', 'café/c') })), [
        '.gitignore',
        'b',
      ]);
    });
  }

  it('agrees with git on random rules, for the whole folder and for single paths', async () => {
    const names = ['a', 'b.c', '[a]', 'a b', '#a', '!a', '...', 'A'];
    const folders = ['', 'd/', 'e/', 'd/d/', 'd/e/', 'e/d/', 'd/e/d/'];
    const files = folders.flatMap((dir) => names.map((name) => dir + name));
    const root = repository(named(...files));
    const step = fc.constantFrom(
      ...['d', 'e', 'd', 'e', '*', '**', '?', 'a', 'a*', '*.c', '[a-d]', '[!a]', '[^d]', '[[:upper:]]', '**a'],
      ...['\\[a]', 'a b', 'a\\ b', '\\#a', '#a', '\\!a', '...', '[', 'a\\', '{a,d}', '(a)'],
    );
    const line = fc
      .tuple(
        fc.constantFrom('', '', '!'),
        fc.constantFrom('', '', '/'),
        fc.array(step, { minLength: 1, maxLength: 3 }),
        fc.constantFrom('', '', '/', ' '),
      )
      .map(([negation, anchor, steps, end]) => negation + anchor + steps.join('/') + end);
    const rules = fc.array(line, { maxLength: 5 }).map((lines) => lines.join('\n'));
    const ruleFiles = fc.record(
      { '.gitignore': rules, 'd/.gitignore': rules, 'd/e/.gitignore': rules, '.git/info/exclude': rules },
      { noNullPrototype: true },
    );
    await fc.assert(
      fc.asyncProperty(ruleFiles, async (contents) => {
        const expected = gitFiles(write(root, contents));
        assert.deepEqual(await listed(root), expected);
        assert.deepEqual(
          await openWorkspace(root).allowed(files),
          files.filter((file) => expected.includes(file)),
        );
      }),
      { seed: 6, numRuns: 80 },
    );
  });
});
