import type { Definition, SymbolKind } from '../chunking/chunk';
import type { LineRange, Passage } from '../text/passage';
import type { Skipped, WorkspaceOptions } from '../workspace/workspace';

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
}

/** A main file of the workspace and the most used things that it defines. */
export interface OutlineEntry {
  path: string;
  symbols: { name: string; kind: SymbolKind }[];
}

export interface IndexStatus {
  phase: 'starting' | 'keywords' | 'meaning' | 'ready' | 'paused' | 'failed';
  /** Of the running pass: files for keywords, chunks for meaning. */
  progress?: { done: number; total: number; secondsLeft?: number };
  files: number;
  chunks: number;
  /** Chunks that have a vector. */
  embedded: number;
  /** False while another process keeps this index up to date. */
  writer: boolean;
  /** Why the phase is `failed`, and what to do. */
  error?: string;
  /** Things to tell the user once each, such as that a damaged index was rebuilt. */
  notices: string[];
}

export interface IndexDetails extends IndexStatus {
  skipped: Skipped[];
  languages: { language: string; files: number; chunks: number }[];
  directory: string;
  bytesOnDisk: number;
}

/** What can be asked of a workspace. Queries take the filters `path:`, `lang:` and `kind:`, and "exact phrases". */
export interface Index {
  search(query: string, options?: SearchOptions, signal?: AbortSignal): Promise<SearchReply>;
  /** The passages that a model should get, within a budget in tokens. */
  context(query: string, budget: number, signal?: AbortSignal): Promise<ContextReply>;
  /** Code like the given passage, without the passage itself. */
  similar(passage: Passage, limit: number, signal?: AbortSignal): Promise<SearchReply>;
  /** Where `name` or `Container.name` is defined, case-sensitively; bodies before declarations, source before tests. */
  definitions(name: string, signal?: AbortSignal): Promise<SymbolDefinition[]>;
  /** The files that use the name, most uses first. */
  references(name: string, signal?: AbortSignal): Promise<FileReferences[]>;
  /** The main files, most important first. */
  outline(limit: number): Promise<OutlineEntry[]>;
  /** The path of every indexed file. */
  files(): Promise<string[]>;
  /** Those of the paths that are indexed and that no ignore rule excludes now. */
  allowed(paths: string[]): Promise<string[]>;
  /** An allowed file, or some of its lines, as it is on disk now. Undefined for any other path. */
  read(path: string, range?: LineRange): Promise<Passage | undefined>;
}

/** An index that its owner keeps in step with the files. It takes no step until the first `update`. */
export interface LiveIndex extends Index {
  /** Brings keywords up to date for these paths, or for all. Resolves when they are searchable; meaning follows. */
  update(paths?: string[]): Promise<void>;
  /** Resolves when both passes are done. */
  finished(): Promise<void>;
  setPaused(paused: boolean): Promise<void>;
  rebuild(): Promise<void>;
  status(): Promise<IndexStatus>;
  details(): Promise<IndexDetails>;
  /** Returns a function that ends the subscription. */
  onStatus(listener: (status: IndexStatus) => void): () => void;
  close(): Promise<void>;
}

export type EmbedderSettings =
  | { provider: 'bundled' }
  | {
      provider: 'folder' | 'ollama' | 'openai';
      /** A model's name, or for `folder` the path of a transformers.js model. */
      model: string;
      url?: string;
      apiKey?: string;
      queryPrefix?: string;
      documentPrefix?: string;
    };

/** Fixed for the life of an index: to change one, close it and open it again. */
export interface IndexOptions extends WorkspaceOptions {
  root: string;
  /** The folder that holds the bundles, `grammars` and `model`. */
  assets: string;
  /** Default: a folder for this root in the user's cache directory. */
  indexDirectory?: string;
  keywordsOnly?: boolean;
  /** Worker threads for parsing and embedding. Default: one a core. */
  threads?: number;
  embedder?: EmbedderSettings;
  /** The folder of a cross-encoder that reorders the best results. */
  reranker?: string;
  /** Where a team's published vectors are. */
  sharedVectors?: string;
}
