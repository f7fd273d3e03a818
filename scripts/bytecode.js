// Saves V8's bytecode for the bundles that a search loads, where dist/cli.js looks for it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { dist } from './project.js';

/** V8 compiles a function at its first call, so the bytecode is taken after a real search. */
const SAVE_AFTER_RUN = `
  process.on('exit', () => {
    for (const [file, script] of require.cache[process.argv[1]].exports.scripts)
      require('node:fs').writeFileSync(file, script.createCachedData());
  });`;

/** Call it before a bundle is written again. V8 tells outdated bytecode only by the length of the source. */
export function removeBytecode() {
  const files = fs.readdirSync(dist, { recursive: true }).filter((file) => file.endsWith('.bytecode'));
  for (const file of files) fs.rmSync(path.join(dist, file));
}

/** The CLI works without it, so a search that fails here does not fail the build. */
export function saveBytecode() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-build-'));
  fs.writeFileSync(path.join(folder, 'retry.py'), 'def retry_request():\n    pass\n');
  const script = path.join(folder, 'save.cjs');
  fs.writeFileSync(script, SAVE_AFTER_RUN);
  const search = [
    fs.realpathSync(path.join(dist, 'cli.js')),
    'search',
    'retry a request',
    '--keywords-only',
    '--no-team',
  ];
  const place = ['--root', folder, '--index-dir', path.join(folder, '.index')];
  // Workers are started without this process's flags, so only the CLI runs the script.
  spawnSync(process.execPath, ['--require', script, ...search, ...place], { timeout: 60_000 });
  fs.rmSync(folder, { recursive: true, force: true });
}
