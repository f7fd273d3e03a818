import type { Chunk, Definition } from './chunk';
import type { FileFacts } from './facts/facts';
import type { Grammar } from './grammars/grammar';
import type { Lines, Span } from './lines';

/** What a chunk will quote: whole rows, or a part of one. */
export interface Piece extends Span {
  firstRow: number;
  lastRow: number;
}

/** What a language or format knows of a text. The cutting itself is the same for all. */
export interface Layout {
  /** By row, the cost of starting a chunk there. A cost below zero encourages a cut, and `Infinity` forbids it. */
  cutCosts: Float32Array;
  definitions: Definition[];
  facts?: FileFacts;
  describe?(piece: Piece): Partial<Pick<Chunk, 'scope' | 'summary' | 'inert' | 'searchText'>>;
}

/** Lays out the code within a text. `source` is that text with all else blanked out. */
export type ParseCode = (grammar: Grammar, source: string) => Promise<Layout>;

export type Format = (lines: Lines, parseCode: ParseCode) => Layout | Promise<Layout>;

/** The costs of cuts, on the same scale as the costs of bad sizes in partition.ts. */
export const CUT = {
  /** Before a heading, or around a definition of several chunks, whose parts should not mix with its neighbours. */
  preferred: -1,
  /** Between two top-level definitions or paragraphs. */
  between: 1,
  /** The most that depth adds to `between`. */
  nested: 6,
  /** At a paragraph of a comment or a string, or a blank line within a statement. */
  innerParagraph: 8,
  /** Within a statement or a paragraph. */
  within: 14,
  /** After a comment or a signature, or before a closing bracket. */
  tightlyBound: 24,
};

export function costAtDepth(depth: number): number {
  return CUT.between + (CUT.nested * depth) / (depth + 6);
}
