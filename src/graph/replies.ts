// What the graph answers, as plain data.
import type { FactKind } from '../chunking/facts/facts';
import type { LineRange } from '../text/passage';
import type { Rule } from './targets';

/** `resolved` is what we would bet on. `possible` has the name, and is not known to go elsewhere. */
export type Certainty = 'resolved' | 'possible';

export interface GraphSymbol extends LineRange {
  /** `name`, or `Container.name`. */
  symbol: string;
  kind: FactKind;
  path: string;
  /** The line that holds its name. `path:line` names it without doubt. */
  line: number;
}

export interface Call {
  path: string;
  /** Where the called name stands. */
  line: number;
  /** The definition around the call, or `(top level)`. */
  caller: string;
  callee: string;
  certainty: Certainty;
  /** `value`: the function is passed on or registered, not called there. */
  kind: 'call' | 'value';
  rule: Rule;
  /** Where the callee is defined. */
  definition: { path: string; line: number };
  /** Set for a call in a test, or of something that a test defines. */
  inTest?: true;
}

export interface SymbolReply {
  /** What the symbol that was asked about stands for: nothing if it is unknown, and several if it is ambiguous. */
  symbols: GraphSymbol[];
  /** Set where it stands for so many that only they are listed. */
  isTooAmbiguous?: true;
  /** For an unknown symbol, the nearest names. */
  suggestions?: string[];
  /** Sentences for the user: that the symbol is unknown or ambiguous, or that a list was cut. */
  notices: string[];
}

export interface CallsReply extends SymbolReply {
  calls: Call[];
}

export interface TraceOptions {
  /** With it, the trace holds the shortest paths to this symbol. */
  to?: string;
  /** `callers` goes backward, to all that a change would affect. Default: `callees`. */
  direction?: 'callers' | 'callees';
  /** How many calls deep. Default: 3, and no limit on the way to a symbol. */
  depth?: number;
}

export interface TraceStep extends Call {
  /** From 1. A step follows the last step before it that is one less deep. */
  depth: number;
}

export interface TraceReply extends SymbolReply {
  steps: TraceStep[];
  /** There was more than the limits let through. */
  isCut: boolean;
}
