import type { Trail } from '../retrieval/replies';
import type { Passage } from '../text/passage';
import type { FileEntry } from '../workspace/workspace';

/**
 * Documents beside the workspace's files. Each has a path and lines as a file does, so prompts, masking, the citation
 * check and the tools for agents need not know where a passage came from.
 */
export interface Source {
  owns(path: string): boolean;
  /** Those of its own paths that may be shown now. */
  allowed(paths: string[]): Promise<string[]>;
  /** The whole text of an allowed document. */
  read(path: string): Promise<string | undefined>;
  /** For documents that are indexed, and so ranked with the files. */
  list?(): Promise<FileEntry[]>;
  /** The web address of a line. */
  urlOf?(path: string, line: number): Promise<string | undefined>;
  /**
   * For documents that are not indexed: finds the passages for a question, if it is about them. `budget` is in tokens.
   */
  find?(question: string, budget: number, signal?: AbortSignal): Promise<Found | undefined>;
  close?(): void;
}

export interface Found {
  /** The most needed come first. If there are none, the answer comes from the files alone. */
  passages: Passage[];
  trail?: Trail;
  /** What to look for in the files, with the rest of the budget. None where they could only distract. */
  queryForFiles?: string;
  notices: string[];
}
