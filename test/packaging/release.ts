// `npm run test:release`: the ways to get Codecite, from nothing. It installs everything three times, so `npm test` leaves it out.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm, run, runScript } from '../../scripts/programs.js';
import { manifest, root, vsixPath } from '../../scripts/project.js';
import { TARGETS } from '../../scripts/targets.js';
import { makeFolder } from '../support/workspace';

const QUESTION = ['ask', 'where are redirects followed?', '--provider', 'none', '--json'];
const FILES = { 'http.py': 'def follow_redirects(response):\n    return send(response.location)\n' };

/** A repository of the checkout's files as they are now, committed or not. */
function freshClone() {
  const clone = makeFolder();
  for (const file of run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0')) {
    if (file && fs.existsSync(path.join(root, file))) fs.cpSync(path.join(root, file), path.join(clone, file));
  }
  const git = (...args: string[]) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd: clone });
  git('init');
  git('add', '.');
  git('commit', '--no-gpg-sign', '--message', 'All files');
  return clone;
}

function assertAnswers(cli: string) {
  const cwd = makeFolder(FILES);
  const { embedded } = JSON.parse(run(cli, ['index', '--json'], { cwd }));
  assert.equal(embedded, 1);
  assert.equal(JSON.parse(run(cli, QUESTION, { cwd })).sources[0].path, 'http.py');
}

describe('a release', function () {
  this.timeout(20 * 60_000);
  const windows = process.platform === 'win32';
  const env = { npm_config_cache: makeFolder() };
  let clone: string;
  before(() => (clone = freshClone()));

  function installGlobally(spec: string) {
    const prefix = makeFolder();
    npm(['install', '--global', '--prefix', prefix, spec], { cwd: prefix, env });
    return path.join(prefix, windows ? 'codecite.cmd' : 'bin/codecite');
  }

  it('answers through npm start in a fresh clone with an empty npm cache', () => {
    const output = run(process.execPath, [path.join(clone, 'scripts/start.js'), ...QUESTION], {
      env: { ...process.env, ...env, INIT_CWD: makeFolder(FILES) },
    });
    assert.equal(JSON.parse(output).sources[0].path, 'http.py');
  });

  it("installs the CLI from npm pack's tarball, for which npm builds", () => {
    fs.rmSync(path.join(clone, 'dist'), { recursive: true, force: true });
    npm(['pack'], { cwd: clone, env });
    assertAnswers(installGlobally(path.join(clone, `${manifest.name}-${manifest.version}.tgz`)));
  });

  it('installs the CLI from a git URL into a project', () => {
    const project = makeFolder({ 'package.json': '{}' });
    npm(['install', `git+${pathToFileURL(clone)}`], { cwd: project, env });
    assertAnswers(path.join(project, 'node_modules/.bin', windows ? 'codecite.cmd' : 'codecite'));
  });

  it('installs the CLI from a git URL for the user', () => {
    assertAnswers(installGlobally(`git+${pathToFileURL(clone)}`));
  });

  for (const target of Object.keys(TARGETS)) {
    it(`packages and checks the extension for ${target}`, () => {
      fs.rmSync(vsixPath(target), { force: true });
      runScript('scripts/package.js', '--target', target);
      assert.ok(fs.existsSync(vsixPath(target)));
    });
  }
});
