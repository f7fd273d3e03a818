// What is asked of the check, and what it answers. All of it is plain JSON, so that the engine can do the work.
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

/** The words that one run of citation markers speaks for: a sentence, or a part of one. */
export interface Claim {
  /** With spaces in place of its markers. */
  text: string;
  terms: Term[];
  /** By position among the sources, with the lines that the marker names. Empty for a sentence that cites nothing. */
  cites: ({ source: number } & LineRange)[];
  /** The other sources in which its names may stand. */
  others: number[];
}

export interface Claims {
  claims: Claim[];
  sources: Passage[];
  /** What else the writer was told. A name from there is no invention. */
  alsoKnown: string;
  /** What the writer puts before each path, in a workspace of several folders. */
  prefix?: string;
}

/** What one cited source shows of a claim, and the few lines that do. */
export interface Showing extends LineRange {
  hasNames: boolean;
  /** How much of the claim they show. It only compares the sources of one claim. */
  strength: number;
}

export interface Judgement {
  /**
   * `confirmed`: all that the rules could read in it holds. `open`: it states something that they could not settle.
   * None: it has at most names to look for.
   */
  outcome?: 'confirmed' | 'contradicted' | 'open';
  /** What was confirmed or what is wrong, in whole sentences. It holds names, but no text of a file. */
  reason?: string;
  /** The line that says otherwise. */
  instead?: Passage;
  /** The terms that the sources lack. */
  missing: Term[];
  /** Whether it has a term that every source which is cited for it should bear on. */
  hasNames: boolean;
  /** In the order of `cites`. */
  showings: Showing[];
}
