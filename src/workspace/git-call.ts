import os from 'node:os';
import path from 'node:path';

/** A git hook that calls the CLI passes on variables that point at its own repository. */
const NOT_INHERITED = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|\w+_PATHSPECS)$/;

/**
 * The arguments and options with which git is spawned. A repository's config can name programs for any command to run:
 * a file monitor, hooks, a pager, and the transport of a lazy fetch. The caller must disable diff and filter programs.
 */
export function gitCall(folder: string, args: string[]) {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  const own = {
    GIT_ALLOW_PROTOCOL: 'none',
    GIT_NO_LAZY_FETCH: '1',
    GIT_OPTIONAL_LOCKS: '0',
    GIT_FLUSH: '1',
    LC_ALL: 'C',
  };
  return {
    args: ['-C', folder, '--no-pager', '-c', 'core.fsmonitor=', '-c', `core.hooksPath=${os.devNull}`, ...args],
    options: {
      env: { ...Object.fromEntries(inherited), ...own },
      // Windows looks for a program in the working directory first, so that must not be the workspace.
      cwd: path.dirname(process.execPath),
      windowsHide: true,
    },
  };
}
