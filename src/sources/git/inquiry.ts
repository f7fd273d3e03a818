import type { TraceOptions, TraceReply } from '../../graph/replies';
import type { FileReferences, SearchOptions, SearchReply, SymbolDefinition } from '../../retrieval/replies';
import type { HistoryQuestion } from './question';
import type { Repository } from './repository';

/** What the history asks of the index of the files as they are now. */
export interface CodeIndex {
  search(query: string, options?: SearchOptions): Promise<SearchReply>;
  definitions(name: string): Promise<SymbolDefinition[]>;
  references(name: string): Promise<FileReferences[]>;
  trace(symbol: string, options?: TraceOptions): Promise<TraceReply>;
  files(): Promise<string[]>;
}

/** One question to the history. */
export interface Inquiry {
  question: HistoryQuestion;
  repository: Repository;
  code: CodeIndex;
  /** In tokens. */
  budget: number;
}
