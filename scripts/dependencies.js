import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { npm, run, say } from './programs.js';
import { readJson, root } from './project.js';

/** The locked packages of a project that are missing or have another version. Optional ones may be for other platforms. */
export function stalePackages(project) {
  const versionAt = (place) => {
    const file = path.join(project, place, 'package.json');
    return fs.existsSync(file) ? readJson(file).version : undefined;
  };
  const locked = Object.entries(readJson(project, 'package-lock.json').packages).filter(([place]) => place);
  // npm writes this file last, so an interrupted install lacks it.
  const finished = fs.existsSync(path.join(project, 'node_modules/.package-lock.json'));
  return locked
    .filter(([place, { version, optional }]) => !finished || (versionAt(place) ?? (optional && version)) !== version)
    .map(([place]) => place);
}

export function ensureDependencies(project = root) {
  const stale = stalePackages(project);
  if (stale.length === 0) return;
  // `npm ci` empties node_modules, and through a link that would be some other checkout's.
  if (fs.lstatSync(path.join(project, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    say(`node_modules is a link and is left alone, though ${stale[0]} does not match package-lock.json.`);
    return;
  }
  say('Installing the dependencies (npm ci)...');
  npm(['ci', '--include=dev', '--include=optional', '--ignore-scripts'], { cwd: project });
}

/** Unpacks one npm package into `folder`, whatever platform it is for, and runs none of its code. */
export function fetchPackage(spec, integrity, folder) {
  say(`Fetching ${spec}...`);
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const work = fs.mkdtempSync(`${folder}-`);
  try {
    npm(['pack', spec], { cwd: work });
    const [tarball] = fs.readdirSync(work);
    const [algorithm] = integrity.split('-');
    const digest = createHash(algorithm).update(fs.readFileSync(path.join(work, tarball)));
    if (`${algorithm}-${digest.digest('base64')}` !== integrity) {
      throw new Error(`${spec} has the wrong checksum. Run "npm cache verify" and try again.`);
    }
    run('tar', ['-xzf', tarball, '--no-same-owner'], { cwd: work });
    const unpacked = fs.readdirSync(work).find((name) => name !== tarball);
    fs.renameSync(path.join(work, unpacked), folder);
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
