// `npm run package [-- --target T]`: writes and checks codecite-<platform>-<version>.vsix in the project's root.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ensureDependencies } from './dependencies.js';
import { main, runScript, say } from './programs.js';
import { manifest, root, vsixPath } from './project.js';
import { stageExtension } from './stage.js';
import { hostTarget, TARGETS } from './targets.js';

function chosenTargets() {
  const { values } = parseArgs({ options: { target: { type: 'string', multiple: true, default: [hostTarget] } } });
  const known = Object.keys(TARGETS);
  const targets = values.target.flatMap((target) => (target === 'all' ? known : [target]));
  const unknown = targets.find((target) => !known.includes(target));
  if (!unknown) return targets;
  const why = unknown === 'darwin-x64' ? ': LanceDB has no build for Intel Macs' : '';
  throw new Error(`There is no package for ${unknown}${why}. Give --target one of ${known.join(', ')}, or all.`);
}

async function pack(target) {
  // These need the dependencies, which a fresh clone lacks when this script starts.
  const { pack } = await import('@vscode/vsce/out/package.js');
  const { faultsOfVsix } = await import('./check-vsix.js');
  const { withoutLocalLinks } = await import('./pages.js');
  const readme = fs.readFileSync(path.join(root, 'README.md'), 'utf8');
  const file = vsixPath(target);
  await pack({
    cwd: stageExtension(target, manifest.repository ? readme : withoutLocalLinks(readme)),
    packagePath: file,
    target,
    dependencies: false,
    allowMissingRepository: true,
  });
  const faults = faultsOfVsix(fs.readFileSync(file), target);
  if (faults.length > 0) throw new Error(`${file} is not fit to ship:\n${faults.join('\n')}`);
  say(`Packaged and checked ${file} (${Math.round(fs.statSync(file).size / 1e6)} MB)`);
}

await main(async () => {
  const targets = chosenTargets();
  ensureDependencies();
  runScript('esbuild.js');
  for (const target of targets) await pack(target);
});
