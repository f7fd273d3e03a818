import type { LineRange, Part } from '../text/passage';

export interface WorkspaceOptions {
  /** Globs in the form of the editor's `files.exclude`. */
  exclude?: string[];
  /** The editor's `files.encoding`, for files that are not Unicode. Without it the encoding is detected. */
  encoding?: string;
  /** The languages in which OCR reads scans and pictures, such as `eng+deu`. Empty turns it off. */
  ocrLanguages?: string;
  /** Folders inside the root that are indexed by themselves, and so skipped here. Relative to the root, with `/`. */
  nestedRoots?: string[];
}

export interface FileEntry {
  /** Relative to the root, with `/`. */
  path: string;
  size: number;
  /** Differs whenever the content may have changed. */
  stamp: string;
}

export interface Skipped {
  path: string;
  reason: string;
  /** Set for a file or folder that is there but cannot be read just now. What the index holds of it is not deleted. */
  isTransient?: true;
}

export interface Listing {
  files: FileEntry[];
  /** Left out by Codecite itself. What the user's own rules ignore is in neither list. */
  skipped: Skipped[];
}

/** Which files of a folder count. Rules are read afresh on every call. */
export interface Workspace {
  readonly root: string;
  /** The whole folder, or only what is at or below the given paths, which need not exist. Rejects if the root cannot be read. */
  list(paths?: string[]): Promise<Listing>;
  /** Those of the paths that no rule excludes now. Judged by path alone: the files need not exist. */
  allowed(paths: string[]): Promise<string[]>;
}

/** The state of OCR for a file. */
export interface Scan {
  /** Names the saved text. */
  id: string;
  /** Set until OCR has read the file. */
  awaitedPages?: number[];
  failure?: string;
}

export interface Document {
  /** Decoded or extracted, with `\n` line ends and no byte-order mark. */
  text: string;
  /** Its pages, slides or sheets, or the cells of a notebook with their language. */
  parts?: (LineRange & Part & { language?: string })[];
  scan?: Scan;
}

export type Reading =
  | { outcome: 'read'; document: Document }
  /** `isTransient` marks a fault that may go away while the file stays as it is, such as a missing permission. */
  | { outcome: 'skipped'; reason: string; isTransient?: true }
  | { outcome: 'gone' };
