import type { LineRange, Part } from '../text/passage';
import type { FileFacts } from './facts/facts';

export type SymbolKind =
  | 'function'
  | 'method'
  | 'class'
  | 'interface'
  | 'type'
  | 'enum'
  | 'module'
  | 'constant'
  | 'variable'
  | 'macro'
  | 'section';

/** A named thing, or a section of prose. Its range is the whole of it, with the comment and decorators above. */
export interface Definition extends LineRange {
  name: string;
  kind: SymbolKind;
  /** The line that holds the name. */
  line: number;
  /** The names around it, outermost first: a class, a receiver, the headings above. */
  container: string[];
  /** Set for a prototype or signature whose body stands elsewhere. */
  declarationOnly?: true;
}

export interface Chunk extends LineRange, Part {
  /** Exactly those lines joined by `\n`, or a part of one overlong line. */
  text: string;
  /** What to index where it differs from `text`: HTML without its tags, rows with their header. */
  searchText?: string;
  /** The names that enclose the chunk, outermost first. In prose, the heading trail. */
  scope: string[];
  /** The first sentences of its comments or doc strings, without markers. Empty for prose and data. */
  summary: string;
  /** Start and end offsets in `text`, in pairs, of comments and string contents: a name in there is no reference. */
  inert: number[];
}

export interface ChunkedFile {
  /** The id of the file's language in the language table, or `text`. */
  language: string;
  category: 'code' | 'prose' | 'data';
  /** In order, without overlap. Every non-blank line is in one. */
  chunks: Chunk[];
  definitions: Definition[];
  /** For the code graph. Only a file with parsed code has them. */
  facts?: FileFacts;
  /** Why the file was cut as plain text although its language is known. */
  fallback?: string;
}

export interface ChunkInput {
  path: string;
  /** Decoded, with `\n` line ends. */
  text: string;
  /** The pages, slides, sheets or cells of an extracted document. No chunk spans two. */
  parts?: (LineRange & Part & { language?: string })[];
}

export type Chunker = (input: ChunkInput) => Promise<ChunkedFile>;
