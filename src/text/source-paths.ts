// The paths of documents that are no files of the workspace. With several folders, a folder's name stands before them.

const HISTORY = /^(?:[^/]+\/)??git:(uncommitted|staged|[\da-f]{7,64}(?:\.\.[\da-f]{7,64})?)(?:\/(.+))?$/s;

/** A change, or its diff of one file. `revision` is a commit, `base..head`, `uncommitted` or `staged`. */
export interface HistoryPlace {
  revision: string;
  file?: string;
}

export const historyPath = ({ revision, file }: HistoryPlace) => `git:${revision}${file ? `/${file}` : ''}`;

export function historyPlaceOf(path: string): HistoryPlace | undefined {
  const [, revision, file] = HISTORY.exec(path) ?? [];
  return revision ? { revision, file } : undefined;
}

export const isHistory = ({ path }: { path: string }) => HISTORY.test(path);

/** Whether it is a saved page of a documentation site: `docs:HOST/PATH.md`. */
export const isPagePath = (path: string) => /^(?:[^/]+\/)?docs:[\w.-]+\/.*\.md$/.test(path);

/** Whether no file on disk has this path. */
export const isVirtualPath = (path: string) => isHistory({ path }) || isPagePath(path);
