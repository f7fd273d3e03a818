// The request and the reply of the claim check. Both are plain JSON, so that the engine can do the work.
import type { LineRange, Passage } from '../text/passage';

/** UTF-16 offsets into a text; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** Something in a text that can be looked for in a source. */
export interface Term extends Span {
  kind: 'code' | 'path' | 'quotation';
  text: string;
}

/** The words that one group of adjacent citation markers covers: a sentence, or a part of one. */
export interface Claim {
  /** With spaces in place of its markers. */
  text: string;
  terms: Term[];
  /** The cited sources, by index, with the lines that the marker names. Empty for a sentence that cites nothing. */
  cites: ({ source: number } & LineRange)[];
  /** The other sources in which its names may stand. */
  others: number[];
}

export interface Claims {
  claims: Claim[];
  sources: Passage[];
  /** What else the writer was told. A name from this text does not count as made up. */
  alsoKnown: string;
  /** What the writer puts before each path, in a workspace of several folders. */
  prefix?: string;
}

/** How well one cited source supports a claim, and the few lines that do so. */
export interface SourceSupport extends LineRange {
  hasNames: boolean;
  /** How much of the claim the lines support. It is comparable only between the sources of one claim. */
  strength: number;
}

export interface Judgement {
  /**
   * `confirmed`: every statement that the rules could parse holds. `open`: the claim states something that they could
   * not settle. Undefined: it has at most names to look for.
   */
  outcome?: 'confirmed' | 'contradicted' | 'open';
  /** What was confirmed or what is wrong, in whole sentences. It holds names, but no text of a file. */
  reason?: string;
  /** The line that says otherwise. */
  instead?: Passage;
  /** The terms that the sources lack. */
  missing: Term[];
  /**
   * Whether the sources have a term of the claim that is not an example. Every cited source is then expected to have
   * one.
   */
  hasNames: boolean;
  /** In the order of `cites`. */
  supportingLines: SourceSupport[];
}
