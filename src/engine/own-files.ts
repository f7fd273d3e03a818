import fs from 'node:fs/promises';
import path from 'node:path';
import { isIndexEntry } from '../store/directory';
import type { Workspace } from '../workspace/workspace';

/** An index that lies inside its workspace must not index itself, whatever the ignore rules say. */
export async function withoutOwnFiles(workspace: Workspace, directory: string): Promise<Workspace> {
  const segments = path.relative(workspace.root, await fs.realpath(directory)).split(path.sep);
  if (segments[0] === '..') return workspace;
  const prefix = `${segments.join('/')}/`;
  const isOwn = (name = '') => isIndexEntry(name) || name === '.gitignore';
  const isNotIndexFile = ({ path }: { path: string }) =>
    !path.startsWith(prefix) || !isOwn(path.split('/')[segments.length]);
  return {
    ...workspace,
    async list(paths) {
      const { files, skipped } = await workspace.list(paths);
      return { files: files.filter(isNotIndexFile), skipped: skipped.filter(isNotIndexFile) };
    },
  };
}
