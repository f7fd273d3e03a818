import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from '../text/errors';

/** LanceDB ends each of these files with the same four bytes. */
const HAS_END_MARK = /\.(lance|idx|manifest)$/;
const END_MARK = 'LANC';
/** Names the newest version. LanceDB works without this file. */
const VERSION_HINT = path.join('_versions', 'latest_version_hint.json');

/** The files of a table, by their paths inside its folder. None for a table that is not there. */
export async function filesOfTable(folder: string): Promise<Set<string>> {
  const names = await fs.readdir(folder, { recursive: true }).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  });
  return new Set(names.filter((name) => path.extname(name) !== ''));
}

async function endsWithMark(file: string): Promise<boolean> {
  const handle = await fs.open(file);
  try {
    const position = Math.max(0, (await handle.stat()).size - END_MARK.length);
    const { buffer } = await handle.read(Buffer.alloc(END_MARK.length), 0, END_MARK.length, position);
    return buffer.toString('latin1') === END_MARK;
  } finally {
    await handle.close();
  }
}

/**
 * Undoes a write that left a truncated file. When the disk fills up during the last bytes of a file, LanceDB does not
 * notice and commits it. This restores the table to the files that were there `before`, and throws. If the write has
 * already deleted some of those, the whole table is removed.
 */
export async function undoIfCutShort(folder: string, before: Set<string>): Promise<void> {
  const now = await filesOfTable(folder);
  const added = [...now].filter((name) => !before.has(name));
  const whole = await Promise.all(
    added.filter((name) => HAS_END_MARK.test(name)).map((name) => endsWithMark(path.join(folder, name))),
  );
  if (whole.every(Boolean)) return;
  const canRollBack = before.size > 0 && [...before].every((name) => now.has(name) || !HAS_END_MARK.test(name));
  // Versions are removed first, so that none ever names a file that is gone.
  const versions = added.filter((name) => name.endsWith('.manifest')).sort();
  for (const name of canRollBack ? [VERSION_HINT, ...versions, ...added] : ['']) {
    await fs.rm(path.join(folder, name), { recursive: true, force: true });
  }
  throw new Error('A file was cut short: no space left.');
}
