// Lays out the extension for one platform as it is installed: what the .vsix holds, before it is zipped.
import fs from 'node:fs';
import path from 'node:path';
import { fetchPackage } from './dependencies.js';
import { cache, dist, lockedPackages, manifest, modules, root } from './project.js';
import { onnxFolder, TARGETS } from './targets.js';

const SHIPPED = ['dist', 'media', 'docs', 'CHANGELOG.md', 'LICENSE', '.vscodeignore'];
const NPM_ONLY = [
  'bin',
  'files',
  'scripts',
  'prettier',
  'optionalDependencies',
  'devDependencies',
  'overrides',
  'allowScripts',
];

/** Hard links, where the file system has them, make staging 300 MB take no time. */
function link(from, to, leftOut = []) {
  if (leftOut.includes(from)) return;
  if (fs.statSync(from).isDirectory()) {
    for (const name of fs.readdirSync(from)) link(path.join(from, name), path.join(to, name), leftOut);
    return;
  }
  fs.mkdirSync(path.dirname(to), { recursive: true });
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** npm installs only this machine's build of LanceDB. The others are fetched at their locked version and checksum. */
function lancePackage(platform) {
  const name = `@lancedb/lancedb-${platform}`;
  if (fs.existsSync(path.join(modules, name))) return path.join(modules, name);
  const { version, integrity } = lockedPackages()[`node_modules/${name}`];
  const folder = path.join(cache, 'native', `lancedb-${platform}-${version}`);
  if (!fs.existsSync(folder)) fetchPackage(`${name}@${version}`, integrity, folder);
  return folder;
}

/** Puts LanceDB's native file beside its bundle in `folder`, where its loader looks before it looks for a package. */
export function addLance(folder, target) {
  const { lance } = TARGETS[target];
  const addon = `lancedb.${lance}.node`;
  link(path.join(lancePackage(lance), addon), path.join(folder, 'dist/vendor', addon));
}

/** `readme` is the text of the extension's page. */
export function stageExtension(target, readme) {
  const stage = path.join(cache, 'stage', target);
  fs.rmSync(stage, { recursive: true, force: true });
  const otherPlatforms = Object.keys(TARGETS)
    .filter((other) => other !== target)
    .map((other) => path.join(dist, 'node_modules', onnxFolder(other)));
  for (const name of SHIPPED) {
    if (fs.existsSync(path.join(root, name))) link(path.join(root, name), path.join(stage, name), otherPlatforms);
  }
  const fields = Object.entries(manifest).filter(([field]) => !NPM_ONLY.includes(field));
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(Object.fromEntries(fields), null, 2));
  if (readme) fs.writeFileSync(path.join(stage, 'README.md'), readme);
  addLance(stage, target);
  return stage;
}
