// How a language's imports name files and folders.
import type { Published } from '../facts/facts';

/**
 * What the rules for imports can ask of the project. A module's path has no extension, and a main file such as
 * `index.ts` has the path of its folder.
 */
export interface ProjectPaths {
  /** The name of the workspace's folder, which may itself be a package. */
  rootName: string;
  hasFile(path: string): boolean;
  hasModule(path: string): boolean;
  hasFolder(path: string): boolean;
  /** The modules and folders whose path ends with these whole segments, those nearest to `from` first. */
  endingWith(suffix: string, from: string): string[];
  /** The names that the language's manifests publish, each with its folder. The longest name comes first. */
  packages(): Published[];
}

/** For a language whose imports name files or folders. */
export interface ModuleRules {
  /** The path of the module that `spec` names in the file `from`. Nothing if it is not in the project. */
  locate(spec: string, from: string, project: ProjectPaths): string | undefined;
  /** The files that stand for their folder, without extensions. */
  folderFiles?: string;
  /** Matches the files that can import others, but cannot be imported. */
  notImported?: RegExp;
  /** A module is a whole folder, whose files see each other's names. */
  areFolders?: true;
  /** A module's members include the modules in its folder. */
  hasSubmodules?: true;
  /** Matches a spec that surely means a file of the project, so that calls through it are possible even if it is missing. */
  ownSpec?: RegExp;
  /** Functions that take a spec and give its module. */
  loaders?: string;
  /**
   * Set if a module can be named without an import, as Rust's crates can. It gives the words for the current module and
   * its parent.
   */
  namedWithoutImport?: { own: string; parent: string };
  manifests?: Manifest[];
}

/** A file that says under which names its folder, or paths within that, are imported. */
export interface Manifest {
  file: string;
  read(text: string): Published[];
}

/** A manifest that names its own folder. */
export const packageManifest = (file: string, pattern: RegExp): Manifest => ({
  file,
  read(text) {
    const name = pattern.exec(text)?.[1];
    return name ? [{ name, folder: '' }] : [];
  },
});

export const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** Joins paths, and follows `.` and `..`. The root is the empty path. */
export function joinPaths(...paths: string[]): string {
  const segments: string[] = [];
  for (const segment of paths.join('/').split('/')) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}
