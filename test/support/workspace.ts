import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { openIndex } from '../../src/engine/open';

export const DIST = path.resolve(import.meta.dirname, '../../dist');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-test-')));
process.once('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));
// No test, and no process that a test starts, may touch the user's own indexes or team server.
process.env.CODECITE_CACHE_DIR = path.join(scratch, 'cache');
process.env.CODECITE_CONFIG_DIR = path.join(scratch, 'config');

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}

/** A temporary folder that holds the files. */
export function makeFolder(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, 'folder-'));
  writeFiles(root, files);
  return root;
}

/** A real index of the files, or of a folder, with both passes done. It has the folder as `root`. Close it after use. */
export async function indexOf(files, options = {}) {
  const root = typeof files === 'string' ? files : makeFolder(files);
  const index = await openIndex({ root, assets: DIST, threads: 1, ...options });
  await index.update();
  await index.finished();
  return Object.assign(index, { root });
}

/** Resolves with the first truthy value of `check`. The test's own timeout ends the wait. */
export async function eventually(check) {
  for (;;) {
    const value = await check();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}

/** A process that has ended but that nobody has waited for still answers a signal. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
