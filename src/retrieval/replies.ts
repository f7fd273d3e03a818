import type { Definition, SymbolKind } from '../chunking/chunk';
import type { Passage } from '../text/passage';

export interface SearchOptions {
  /** Default 10. */
  limit?: number;
  /** Default `both`. */
  mode?: 'keywords' | 'vectors' | 'both';
  /** Skips the slow steps that only an unsure query needs, to give a first list while the user types. */
  quick?: boolean;
  /** Adds `signals` to each result. */
  explain?: boolean;
}

export interface SearchResult extends Passage {
  score: number;
  /** The line that matches the query best. */
  line: number;
  /** The definition or section that holds that line. */
  symbol?: { name: string; kind: SymbolKind; container: string[] };
  /** Each signal's part in the score. */
  signals?: Record<string, number>;
}

interface Reply {
  /** Nothing in the workspace seems to fit the query. */
  weak: boolean;
  /** How well the query fits, from 0 to 1. Unlike scores, it can be compared between indexes. */
  strength?: number;
  /** Sentences for the user, such as that the meaning pass is not finished. */
  notices: string[];
}

export interface SearchReply extends Reply {
  results: SearchResult[];
  /** The search was `quick`, and a full one may give a better order. */
  provisional?: boolean;
}

/** One place in a `Trail`. Its line is in one of the context's passages, unless the budget ran out. */
export interface TrailEntry {
  path: string;
  line: number;
  /** The definition around the line, or the one that it names. */
  symbol: string;
  /** What the line calls or passes on. None for a line that defines `symbol`, or merely has the words. */
  callee?: string;
  /** From 0. An entry follows from the last one before it that is one less deep. */
  depth: number;
  /** Set for a call that the code does not prove. */
  isPossible?: true;
  inTest?: true;
}

/**
 * What the code graph says to a question, in reading order.
 *
 * - `flow`: the calls from an entry point onward.
 * - `callers`: every call of the subject.
 * - `impact`: its callers, their callers, and the tests that reach them.
 * - `list`: things of one kind, such as the subject's subclasses.
 * - `overview`: the central types and the entry points.
 * - `contents`: the definitions of the file that is the subject.
 */
export interface Trail {
  kind: 'flow' | 'callers' | 'impact' | 'list' | 'overview' | 'contents';
  /** The symbol that it is about. */
  subject?: string;
  entries: TrailEntry[];
  /** How many further entries did not fit. */
  omitted: number;
}

export interface ContextReply extends Reply {
  /** Without overlap. The most needed come first, and the parts of one function stand together, in line order. */
  passages: Passage[];
  trail?: Trail;
  /** For a question about the whole project: its main files and their symbols, as text. */
  map?: string;
  /** The query's words are probably not the code's, so others might find more. */
  unsure?: boolean;
  /** A query in another language, word by word in English. */
  english?: string;
}

export interface SymbolDefinition extends Definition {
  path: string;
}

export interface Reference {
  line: number;
  text: string;
  /** Set where the code does not prove that the name means what was asked for. */
  isPossible?: true;
  /** For a bare name that several definitions have: which is meant, as `Container.name` or `path:line`. */
  symbol?: string;
  /** For a bare name: here it means none of its definitions, but a local, a field or something outside the project. */
  isOther?: true;
}

/** A name in an editor, whose line may have moved since the file was saved. */
export interface NameOnLine {
  path: string;
  line: number;
  /** The whole line. */
  text: string;
  /** Where the name starts in it, from 0. */
  column: number;
  name: string;
}

export interface MeaningReply {
  /** None for a local, for what is not the project's, and within a comment or a string. */
  definitions: SymbolDefinition[];
  isCertain: boolean;
}

export interface FileReferences {
  path: string;
  /** Where the name is used in code: not in a comment or string, and not where it is defined. */
  uses: Reference[];
  inTest?: true;
  /** Set if the name is so common that not all files were read. */
  isCut?: true;
  /** The file's language, if we cannot parse it. Then `uses` has every line with the name. */
  unparsed?: string;
}

/** A main file of the workspace and the most used things that it defines. */
export interface OutlineEntry {
  path: string;
  symbols: { name: string; kind: SymbolKind }[];
}
