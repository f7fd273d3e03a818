// The extension under test, installed once for all the suites of a run.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ensureEditor } from '../../scripts/editor.js';
import { runScript } from '../../scripts/programs.js';
import { manifest, vsixPath } from '../../scripts/project.js';
import { stageExtension } from '../../scripts/stage.js';
import { hostTarget } from '../../scripts/targets.js';

function stage() {
  runScript('esbuild.js');
  return stageExtension(hostTarget);
}

function pack() {
  runScript('scripts/package.js');
  return vsixPath(hostTarget);
}

/** Installs outside the checkout, where its node_modules cannot stand in for a file that the .vsix lacks. */
function install(vsix: string) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-vsix-'));
  process.once('exit', () => fs.rmSync(home, { recursive: true, force: true }));
  const extensions = path.join(home, 'extensions');
  const [node, ...args] = ensureEditor();
  execFileSync(node, [...args, '--extensions-dir', extensions, '--install-extension', vsix], {
    env: { PATH: process.env.PATH, HOME: home },
    stdio: 'pipe',
  });
  const folder = fs.readdirSync(extensions).find((name) => name.startsWith(`${manifest.publisher}.`));
  if (!folder) throw new Error(`The editor did not install ${vsix}.`);
  return path.join(extensions, folder);
}

let installed: string | undefined;

/** The folder of the installed extension. CODECITE_QUICK skips zipping and unzipping; CODECITE_VSIX skips zipping. */
export function installedExtension() {
  return (installed ??= process.env.CODECITE_QUICK ? stage() : install(process.env.CODECITE_VSIX ?? pack()));
}
