import type { ChunkedFile, Definition } from '../chunking/chunk';
import type { FileRole } from '../text/file-role';
import type { LineRange, Part } from '../text/passage';
import type { Scan } from '../workspace/workspace';

export interface FileRecord {
  stamp: string;
  /** The version of the rules by which it was read. */
  rules?: number;
  language: string;
  category: ChunkedFile['category'];
  /** The terms of the module names that it imports. */
  imports: string[];
  /** Why it has no chunks. */
  skipped?: string;
  scan?: Scan;
}

export interface ChunkDetail extends Part {
  scope: string[];
  summary: string;
  inert: number[];
  /** The definitions that start in the chunk, and those that enclose it. */
  definitions: Definition[];
  searchText?: string;
  /** The blank lines above the chunk, where they hold white space. With them, chunks add up to the exact text. */
  blanks?: string[];
}

export interface ChunkRow extends LineRange {
  key: number;
  text: string;
  /** A `ChunkDetail` as JSON. */
  detail: string;
  body: string;
  names: string;
}

/** What is written for one file. */
export interface FileRows {
  path: string;
  record: FileRecord;
  chunks: ChunkRow[];
  /** For the code graph: its `FileFacts`, and the hashes of its name keys in base64. */
  facts?: { json: string; keys: string };
}

export interface IndexedFile extends FileRecord {
  /** Its place in the catalog's `files`. */
  id: number;
  /** The id of the file's own row. */
  rowId: number;
  path: string;
  role: FileRole;
  chunks: ChunkEntry[];
}

/** What the catalog holds in memory of each chunk. */
export interface ChunkEntry extends LineRange {
  /** Its place in the catalog's `chunks`. */
  id: number;
  rowId: number;
  file: IndexedFile;
  /** The key of its vector. */
  key: number;
}

export type StoredChunk = ChunkEntry & ChunkDetail & { text: string };

/** Every chunk that holds a term, in no particular order, with the term's BM25 score there. */
export interface Postings {
  chunks: ChunkEntry[];
  /** The ids of `chunks`. A long list is read several times faster from here than by visiting each chunk. */
  ids: Uint32Array;
  scores: Float64Array;
}

export const NO_POSTINGS: Postings = { chunks: [], ids: new Uint32Array(), scores: new Float64Array() };

export const bestFirst = ({ chunks, scores }: Postings): ChunkEntry[] =>
  chunks
    .map((chunk, at) => ({ chunk, score: scores[at] ?? 0 }))
    .sort((a, b) => b.score - a.score || a.chunk.id - b.chunk.id)
    .map(({ chunk }) => chunk);

/** The definitions whose name appears in the chunk. */
export function definedIn(chunk: LineRange & Pick<ChunkDetail, 'definitions'>): Definition[] {
  return chunk.definitions.filter(({ line }) => line >= chunk.startLine && line <= chunk.endLine);
}
