import path from 'node:path';
import { excludeMatcher, type IsExcluded } from './excludes';
import { isGone, unreadable } from './faults';
import { listFiles } from './listing';
import { stepsOf } from './paths';
import { rootScope, scopeFinder, verdictOn } from './scope';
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

function allowedPaths(root: string, isExcluded: IsExcluded, paths: string[]): string[] {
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
