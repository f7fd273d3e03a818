// `npm run package`: writes codecite-<platform>-<version>.vsix in the project's root.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { manifest, root } from './project.js';
import { stageExtension } from './stage.js';
import { hostTarget } from './targets.js';

const { target } = parseArgs({ options: { target: { type: 'string', default: hostTarget } } }).values;
execFileSync(process.execPath, [path.join(root, 'esbuild.js')], { stdio: 'inherit' });
await createVSIX({
  cwd: stageExtension(target),
  packagePath: path.join(root, `codecite-${target}-${manifest.version}.vsix`),
  target,
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
