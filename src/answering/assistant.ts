import type { Index } from '../engine/index';
import type { Models } from '../llm/models';
import type { LineRange, Passage } from '../text/passage';
import type { Answer, AnswerEvent, Question } from './answer';
import type { Masking } from '../text/mask';
import type { History } from './gather/conversation';
import type { Summarizer } from './summaries/summarizer';

export interface AnswerSettings {
  instructions?: string;
  /** Whether the model is asked what to search for, where the search is unsure. Default: true. */
  searchAdvice?: boolean;
  dailyTokenLimit?: number;
  /** Dollars per million tokens, by model name. */
  prices?: Record<string, { input: number; output: number }>;
  masking?: Masking;
}

export interface AssistantHost {
  index: Index;
  models: Models;
  settings(): AnswerSettings;
  /** The whole text of a file that has unsaved edits in the editor. */
  unsavedText?(path: string): string | undefined;
  /** The paths that have such a text. */
  unsavedPaths?(): string[];
  /** A folder shared by all workspaces, for the count of today's tokens. */
  stateDirectory: string;
  /** Where cached answers go, in a folder `codecite-answers`. Default: `stateDirectory`. */
  cacheDirectory?: string;
  /** A name that is unique to this workspace. The summaries of its map are stored under it. */
  workspaceName?(): string;
}

export interface AskOptions {
  /** The earlier turns of the chat, oldest first. */
  history?: History;
  /** Skips the answer cache, as Regenerate does. */
  fresh?: boolean;
  signal?: AbortSignal;
}

export interface NamedLines extends LineRange {
  name: string;
  path: string;
}

export interface Assistant {
  /** Never throws: a failure is a warning of the answer, and `done` always comes last. */
  ask(question: Question, options?: AskOptions): AsyncIterable<AnswerEvent>;
  /**
   * Two or three cited sentences on a definition, cached. With `localOnly`, as for a hover that nobody clicked, no
   * remote model is used and no dialog opens. Without a usable model the text is empty and a warning says why.
   */
  explain(definition: NamedLines, options?: { signal?: AbortSignal; localOnly?: boolean }): Promise<Answer>;
  /** Has a model judge the sentences that the rules could not. Never throws; `done` brings the answer with the verdicts. */
  checkClaims(answer: Answer, options?: { signal?: AbortSignal }): AsyncIterable<AnswerEvent>;
  /** A model's summaries of the project map. */
  summaries: Pick<Summarizer, 'known' | 'summarize'>;
  /** Where the cited lines of a source (default: all) are now, unsaved edits included. Undefined if they are gone. */
  locate(source: Passage, cited?: Partial<LineRange>): Promise<LineRange | undefined>;
}
