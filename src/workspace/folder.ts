import path from 'node:path';
import { excludeMatcher } from './excludes';
import { isGone, unreadable } from './faults';
import { listFiles } from './listing';
import { stepsOf } from './paths';
import { rootScope, scopeFinder, verdictOn, type RootRules } from './scope';
import type { Workspace, WorkspaceOptions } from './workspace';

export function openWorkspace(root: string, options: WorkspaceOptions = {}): Workspace {
  const absolute = path.resolve(root);
  const rules = {
    isExcluded: excludeMatcher(options.exclude ?? []),
    nestedRoots: (options.nestedRoots ?? []).map((folder) => (stepsOf(folder.normalize()) ?? []).join('/')),
    readsPictures: Boolean(options.ocrLanguages),
  };
  return {
    root: absolute,
    async list(paths = ['']) {
      try {
        return await listFiles(rootScope(absolute, rules), paths, options);
      } catch (cause) {
        // An empty listing would say that every file was deleted.
        const fault = isGone(cause) ? 'does not exist, or is not a folder' : unreadable(cause);
        throw new Error(`${absolute} ${fault}. Check the path and its permissions, then index again.`, { cause });
      }
    },
    allowed: (paths) => Promise.resolve(allowedPaths(absolute, rules, paths)),
  };
}

function allowedPaths(root: string, rules: RootRules, paths: string[]): string[] {
  let find: ReturnType<typeof scopeFinder> | undefined;
  return paths.filter((file) => {
    try {
      find ??= scopeFinder(rootScope(root, rules));
      return verdictOn(find, stepsOf(file) ?? []).kind === 'included';
    } catch {
      // A rule that cannot be read may be the one that excludes the file. The listing reports the fault.
      return false;
    }
  });
}
