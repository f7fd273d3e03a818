// Lays out the extension for one platform as it is installed: what the .vsix holds, before it is zipped.
import fs from 'node:fs';
import path from 'node:path';
import { cache, manifest, modules, root } from './project.js';
import { TARGETS } from './targets.js';

const SHIPPED = ['dist', 'media', 'README.md', 'LICENSE', '.vscodeignore'];
const NPM_ONLY = ['bin', 'files', 'scripts', 'prettier', 'optionalDependencies', 'devDependencies', 'overrides'];

function link(from, to) {
  if (fs.statSync(from).isDirectory()) {
    for (const name of fs.readdirSync(from)) link(path.join(from, name), path.join(to, name));
    return;
  }
  fs.mkdirSync(path.dirname(to), { recursive: true });
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

export function stageExtension(target) {
  const stage = path.join(cache, 'stage', target);
  fs.rmSync(stage, { recursive: true, force: true });
  for (const name of SHIPPED)
    if (fs.existsSync(path.join(root, name))) link(path.join(root, name), path.join(stage, name));
  const fields = Object.entries(manifest).filter(([field]) => !NPM_ONLY.includes(field));
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify(Object.fromEntries(fields), null, 2));

  const lance = `lancedb.${TARGETS[target]}.node`;
  link(path.join(modules, `@lancedb/lancedb-${TARGETS[target]}`, lance), path.join(stage, 'dist', lance));
  for (const part of [
    'onnxruntime-node/package.json',
    'onnxruntime-node/dist',
    `onnxruntime-node/bin/napi-v6/${target.replace('-', '/')}`,
    'onnxruntime-common/package.json',
    'onnxruntime-common/dist/cjs',
  ]) {
    link(path.join(modules, part), path.join(stage, 'dist/node_modules', part));
  }
  return stage;
}
