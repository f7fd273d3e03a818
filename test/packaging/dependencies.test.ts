import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ensureDependencies, stalePackages } from '../../scripts/dependencies.js';
import { lockedPackages, manifest } from '../../scripts/project.js';
import { makeFolder } from '../support/workspace';

const LOCKED = {
  '': {},
  'node_modules/plain': { version: '1.0.0' },
  'node_modules/native': { version: '1.0.0', optional: true },
};

function project(installed: Record<string, string>, { finished = true } = {}) {
  const packages = Object.entries(installed).map(([name, version]) => [
    `node_modules/${name}/package.json`,
    JSON.stringify({ version }),
  ]);
  return makeFolder({
    'package-lock.json': JSON.stringify({ packages: LOCKED }),
    ...Object.fromEntries(packages),
    ...(finished && { 'node_modules/.package-lock.json': '{}' }),
  });
}

describe('the dependencies', () => {
  const check = (title: string, folder: string, stale: string[]) =>
    it(title, () =>
      assert.deepEqual(
        stalePackages(folder).map((place) => path.basename(place)),
        stale,
      ),
    );

  check("are complete without another platform's package", project({ plain: '1.0.0' }), []);
  check('are stale when one is missing', project({ native: '1.0.0' }), ['plain']);
  check('are stale when one has another version', project({ plain: '1.0.0', native: '0.9.0' }), ['native']);
  check('are stale after an interrupted install', project({ plain: '1.0.0' }, { finished: false }), [
    'plain',
    'native',
  ]);

  it("are never reinstalled through a link to another checkout's", () => {
    const shared = path.join(project({ plain: '0.9.0' }), 'node_modules');
    const linked = project({}, { finished: false });
    fs.symlinkSync(shared, path.join(linked, 'node_modules'), 'junction');
    ensureDependencies(linked);
    assert.ok(fs.existsSync(path.join(linked, 'node_modules/plain/package.json')));
  });

  it('are locked without the address of a registry, so that any mirror serves', () => {
    assert.deepEqual(
      Object.values(lockedPackages()).filter(({ resolved }) => resolved),
      [],
    );
  });

  it('are each denied their install script', () => {
    const scripted = Object.entries(lockedPackages()).filter(([, { hasInstallScript }]) => hasInstallScript);
    const denied = scripted.map(([place]) => [place.replace(/.*node_modules\//, ''), false]);
    assert.deepEqual(manifest.allowScripts, Object.fromEntries(denied));
  });

  it('give the CLI the native builds of the LanceDB that is bundled', () => {
    const versions = new Set(Object.values(manifest.optionalDependencies));
    assert.deepEqual([...versions], [manifest.devDependencies['@lancedb/lancedb']]);
  });
});
