import picomatch from 'picomatch';

export type IsExcluded = (path: string, isFolder: boolean) => boolean;

const OPTIONS = { dot: true, nonegate: true, noextglob: true, posix: true, windows: false, strictSlashes: true };
const AT_ANY_DEPTH = /^\*\*\/([^/]+)$/;

/** For the editor's globs, which know `*`, `**`, `?`, `{}` and `[]`. Parentheses and a leading `!` stand for themselves. */
export function excludeMatcher(globs: string[]): IsExcluded {
  const cleaned = globs
    .map((glob) =>
      glob
        .trim()
        .replace(/^\.?\/|\/$/g, '')
        .replace(/[()|+]/g, '[$&]'),
    )
    .filter(Boolean);
  const matchesFile = matcher(cleaned);
  const matchesFolder = matcher(cleaned.map((glob) => glob.replace(/(?<=.)\/\*\*$/, '')));
  return (path, isFolder) => (isFolder ? matchesFolder(path) : matchesFile(path));
}

/** Most globs are about the last name alone, which is far quicker to test than a path. */
function matcher(globs: string[]): (path: string) => boolean {
  const compile = (glob: string) => picomatch.makeRe(glob, OPTIONS);
  const byName = globs.flatMap((glob) => AT_ANY_DEPTH.exec(glob)?.[1] ?? []).map(compile);
  const byPath = globs.filter((glob) => !AT_ANY_DEPTH.test(glob)).map(compile);
  return (path) => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    return byName.some((pattern) => pattern.test(name)) || byPath.some((pattern) => pattern.test(path));
  };
}
