import type { Definition, SymbolKind } from '../chunking/chunk';
import type { Passage } from '../text/passage';

export interface SearchOptions {
  /** Default 10. */
  limit?: number;
  /** Default `both`. */
  mode?: 'keywords' | 'vectors' | 'both';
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
  /** Sentences for the user, such as that the meaning pass is not finished. */
  notices: string[];
}

export interface SearchReply extends Reply {
  results: SearchResult[];
}

export interface ContextReply extends Reply {
  /** Best first, without overlap. */
  passages: Passage[];
  /** For a question about the whole project: its main files and their symbols, as text. */
  map?: string;
}

export interface SymbolDefinition extends Definition {
  path: string;
}

export interface FileReferences {
  path: string;
  /** Where the name is used in code: not in a comment or string, and not where it is defined. */
  uses: { line: number; text: string }[];
  /** The file's language, if we cannot parse it. Then `uses` has every line with the name. */
  unparsed?: string;
}

/** A main file of the workspace and the most used things that it defines. */
export interface OutlineEntry {
  path: string;
  symbols: { name: string; kind: SymbolKind }[];
}
