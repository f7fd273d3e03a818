import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { openWorkspace } from '../../src/workspace/folder';
import { makeFolder } from '../support/workspace';
import { git, listed, named, repository, withOwnHome, write } from './folders';

function committed(...files) {
  const root = repository(named(...files));
  git(root, 'add', '.');
  git(root, 'commit', '-qm', 'first');
  return root;
}

function addWorktree(root, place) {
  git(root, 'worktree', 'add', '-q', '--detach', place);
  return path.resolve(root, place);
}

async function check(root, files, worktrees) {
  const listing = await openWorkspace(root).list();
  assert.deepEqual(
    listing.files.map((file) => file.path),
    files,
  );
  assert.deepEqual(
    listing.skipped.map(({ path, reason }) => [path, reason.split(':')[0]]),
    worktrees.map((worktree) => [worktree, 'git worktree']),
  );
}

describe('worktrees inside a folder', () => {
  withOwnHome();

  it('are skipped with a reason, whatever their name, and indexed when opened', async () => {
    const root = committed('src/a');
    const old = addWorktree(root, '.claude/worktrees/old');
    addWorktree(root, 'src/hot fix');
    await check(root, ['src/a'], ['.claude/worktrees/old', 'src/hot fix']);
    await check(path.join(root, 'src'), ['a'], ['hot fix']);
    assert.deepEqual((await openWorkspace(root).list(['.claude/worktrees/old/src/a'])).files, []);
    addWorktree(old, 'older');
    await check(old, ['src/a'], ['older']);
  });

  it('are skipped in a copy of the repository, and after git has forgotten them', async () => {
    const root = committed('a');
    addWorktree(root, 'trees/old');
    const copy = path.join(makeFolder(), 'copy');
    fs.cpSync(root, copy, { recursive: true });
    await check(copy, ['a'], ['trees/old']);
    fs.rmSync(path.join(root, '.git/worktrees'), { recursive: true });
    await check(root, ['a'], ['trees/old']);
  });

  it('are skipped in each repository of a folder of projects, and in a submodule', async () => {
    const projects = makeFolder();
    git(projects, 'clone', '-q', committed('a'), 'app');
    const app = path.join(projects, 'app');
    git(app, '-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', committed('b'), 'worktrees/lib');
    addWorktree(app, 'old');
    addWorktree(path.join(app, 'worktrees/lib'), 'old');
    await check(projects, ['app/.gitmodules', 'app/a', 'app/worktrees/lib/b'], ['app/old', 'app/worktrees/lib/old']);
  });

  it("count when they are another repository's", async () => {
    const root = committed('a');
    addWorktree(root, 'own/lib');
    addWorktree(committed('b'), path.join(root, 'lib'));
    await check(root, ['a', 'lib/b'], ['own/lib']);
  });

  it('count where the folder has no checkout of its own to repeat', async () => {
    const root = committed('a');
    addWorktree(root, 'trees/one');
    await check(path.join(root, 'trees'), ['one/a'], []);

    const home = makeFolder({ '.git': 'gitdir: ./.bare\n' });
    git(root, 'clone', '-q', '--bare', root, path.join(home, '.bare'));
    addWorktree(write(home, { '.codeciteignore': '.bare/\n' }), 'main');
    await check(home, ['.codeciteignore', 'main/a'], []);
  });

  it('come back by a line in .codeciteignore', async () => {
    const root = committed('a');
    addWorktree(root, 'old');
    await check(write(root, { '.codeciteignore': '!old/\n' }), ['.codeciteignore', 'a', 'old/a'], []);
  });
});

describe('a workspace root inside another', () => {
  it('is skipped with a reason, even where a rule asks for its files', async () => {
    const root = makeFolder({
      '.codeciteignore': '!apps/[id]/**\n',
      ...named('apps/[id]/a', 'apps/i/a', 'apps/[id]2/a'),
    });
    const workspace = openWorkspace(root, { nestedRoots: ['apps/[id]'] });
    const { files, skipped } = await workspace.list();
    assert.deepEqual(
      files.map((file) => file.path),
      ['.codeciteignore', 'apps/[id]2/a', 'apps/i/a'],
    );
    assert.deepEqual(skipped, [{ path: 'apps/[id]', reason: 'a workspace folder with an index of its own' }]);
    assert.deepEqual(await workspace.allowed(['apps/[id]/a', 'apps/i/a']), ['apps/i/a']);
    assert.ok((await listed(root)).includes('apps/[id]/a'));
  });
});
