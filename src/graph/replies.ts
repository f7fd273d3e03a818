// What the graph answers, as plain data.
import type { FactKind } from '../chunking/facts/facts';
import type { LineRange } from '../text/passage';
import type { ResolutionRule } from './targets';

/**
 * A `resolved` call is very likely to reach its target. A `possible` one has the target's name, and is not known to go
 * elsewhere.
 */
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
  rule: ResolutionRule;
  /** Where the callee is defined. */
  definition: { path: string; line: number };
  /** Set for a call in a test, or of something that a test defines. */
  inTest?: true;
}

export interface SymbolReply {
  /** What the symbol that was asked about stands for: nothing if it is unknown, and several if it is ambiguous. */
  symbols: GraphSymbol[];
  /** Set if the name matches so many symbols that the reply lists only the symbols. */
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
  /** Counts from 1. A step's parent is the nearest earlier step whose depth is one less. */
  depth: number;
}

export interface TraceReply extends SymbolReply {
  steps: TraceStep[];
  /** True if the limits left some steps out. */
  isCut: boolean;
}
