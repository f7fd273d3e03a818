import type { Claims, Judgement } from '../claims/claim';
import type { EmbedderSettings } from '../embedding/embedder';
import type { CallsReply, TraceOptions, TraceReply } from '../graph/replies';
import type { IndexStatus } from '../indexing/status';
import type { ProjectMap } from '../retrieval/map/replies';
import type {
  ContextReply,
  FileReferences,
  MeaningReply,
  NameOnLine,
  OutlineEntry,
  SearchOptions,
  SearchReply,
  SymbolDefinition,
} from '../retrieval/replies';
import type { Masking } from '../text/mask';
import type { LineRange, Passage } from '../text/passage';
import type { Skipped, WorkspaceOptions } from '../workspace/workspace';

export type * from '../graph/replies';
export type * from '../retrieval/map/replies';
export type * from '../retrieval/replies';

export type { IndexStatus };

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
  /** All that a file defines, its sections too, in the order of its lines. */
  definitionsIn(path: string): Promise<SymbolDefinition[]>;
  /** The definitions whose name, or `Container.name`, has the letters typed so far. Best first. */
  completions(typed: string, limit: number, signal?: AbortSignal): Promise<SymbolDefinition[]>;
  /** The files that use a name, a `Container.name` or the definition at `path:line`: most uses first, tests last. */
  references(name: string, signal?: AbortSignal): Promise<FileReferences[]>;
  /** The definitions that a name refers to at a given place in a file. */
  meaning(place: NameOnLine, signal?: AbortSignal): Promise<MeaningReply>;
  /** The calls of a name, a `Container.name` or the definition at `path:line`, uncut. Source comes before tests. */
  callers(symbol: string, signal?: AbortSignal): Promise<CallsReply>;
  /** What it calls in this project, in the order of its lines. */
  callees(symbol: string, signal?: AbortSignal): Promise<CallsReply>;
  /** The calls from a symbol onward or back, or the paths to another. */
  trace(symbol: string, options?: TraceOptions, signal?: AbortSignal): Promise<TraceReply>;
  /** The runs of lines in a file of code that hold only a comment or a docstring. */
  comments(path: string): Promise<LineRange[]>;
  /** Tests sentences against the sources that they cite, and the code around those. In the order of the claims. */
  judge(claims: Claims, signal?: AbortSignal): Promise<Judgement[]>;
  /** The main files, most important first. */
  outline(limit: number): Promise<OutlineEntry[]>;
  /** The project's parts and how they depend on each other, or those inside a part, a folder or a file. */
  map(part?: string, signal?: AbortSignal): Promise<ProjectMap>;
  /** The path of every indexed file. */
  files(): Promise<string[]>;
  /** Those of the paths that are indexed and that no ignore rule excludes now. */
  allowed(paths: string[]): Promise<string[]>;
  /** An allowed file, or some of its lines, as it is on disk now. Undefined for any other path. */
  read(path: string, range?: LineRange): Promise<Passage | undefined>;
}

/** An index that its owner keeps in step with the files. It indexes nothing until the first `update`. */
export interface LiveIndex extends Index {
  /** Brings keywords up to date for these paths, or for all. Resolves when they are searchable; meaning follows. */
  update(paths?: string[]): Promise<void>;
  /** Resolves when both passes are done. */
  finished(): Promise<void>;
  setPaused(paused: boolean): Promise<void>;
  rebuild(): Promise<void>;
  /** Writes the vectors that the team's store lacks to it. */
  publish(uri: string): Promise<{ added: number; total: number }>;
  status(): Promise<IndexStatus>;
  details(): Promise<IndexDetails>;
  /** Returns a function that ends the subscription. */
  onStatus(listener: (status: IndexStatus) => void): () => void;
  close(): Promise<void>;
}

export type { EmbedderSettings };

/** Fixed for the life of an index: to change one, close it and open it again. */
export interface IndexOptions extends WorkspaceOptions {
  root: string;
  /** The folder that holds the bundles, `grammars` and `model`. */
  assets: string;
  /** Default: a folder for this root in the user's cache directory. */
  indexDirectory?: string;
  keywordsOnly?: boolean;
  /** Workers for parsing and embedding. Default: one a core. */
  threads?: number;
  /** Run the workers at low priority. */
  background?: boolean;
  /** Leave the meaning pass to others when more chunks than this wait for it. */
  embedAtMost?: number;
  /** A query is waiting: load the model at once, and leave OCR and upkeep to others. */
  isQueryWaiting?: boolean;
  /** The paths of the files that the user has open. A pass reads them and their neighbours first. */
  openFiles?: string[];
  embedder?: EmbedderSettings;
  /** How the text that an embedding server is sent is masked. Secrets always are. */
  masking?: Masking;
  /**
   * Mask files before they are indexed, so that the index holds no secret. Its folder must always be opened with this
   * option.
   */
  maskStoredText?: boolean;
  /** The folder of a cross-encoder that reorders the best results. */
  reranker?: string;
  /** Where a team's published vectors are. */
  sharedVectors?: string;
}
