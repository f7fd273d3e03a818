import path from 'node:path';
import picomatch from 'picomatch';
import { isGone, unreadable } from './faults';
import { listFiles } from './listing';
import { stepsOf } from './paths';
import { rootScope, scopeFinder, verdictOn, type Scope } from './scope';
import type { Workspace, WorkspaceOptions } from './workspace';

export function openWorkspace(root: string, options: WorkspaceOptions = {}): Workspace {
  const absolute = path.resolve(root);
  const isExcluded = excludeMatcher(options.exclude ?? []);
  return {
    root: absolute,
    async list(paths = ['']) {
      try {
        return await listFiles(rootScope(absolute, isExcluded), paths, options.encoding);
      } catch (cause) {
        // An empty listing would say that every file was deleted.
        const fault = isGone(cause) ? 'does not exist, or is not a folder' : unreadable(cause);
        throw new Error(`${absolute} ${fault}. Check the path and its permissions, then index again.`, { cause });
      }
    },
    allowed: (paths) => Promise.resolve(allowedPaths(absolute, isExcluded, paths)),
  };
}

function allowedPaths(root: string, isExcluded: Scope['isExcluded'], paths: string[]): string[] {
  let find: ReturnType<typeof scopeFinder> | undefined;
  return paths.filter((file) => {
    try {
      find ??= scopeFinder(rootScope(root, isExcluded));
      return verdictOn(find, stepsOf(file) ?? []).kind === 'included';
    } catch {
      // A rule that cannot be read may be the one that excludes the file. The listing reports the fault.
      return false;
    }
  });
}

/** The editor's globs know `*`, `**`, `?`, `{}` and `[]`. Parentheses and a leading `!` stand for themselves. */
function excludeMatcher(globs: string[]): Scope['isExcluded'] {
  const cleaned = globs
    .map((glob) =>
      glob
        .trim()
        .replace(/^\.?\/|\/$/g, '')
        .replace(/[()|+]/g, '[$&]'),
    )
    .filter(Boolean);
  const options = { dot: true, nonegate: true, noextglob: true, posix: true, windows: false, strictSlashes: true };
  const matches = picomatch(cleaned, options);
  const matchesWhole = picomatch(
    cleaned.map((glob) => glob.replace(/(?<=.)\/\*\*$/, '')),
    options,
  );
  return (file, isFolder) => (isFolder ? matchesWhole(file) : matches(file));
}
