import type { Span } from '../claims/claim';
import type { Trail } from '../engine/index';
import type { Message, Provider, Usage } from '../llm/chat-model';
import type { LineRange, Passage } from '../text/passage';

export type { Span };

/**
 * `matched`: the names, paths and quotations of its sentence occur in the cited sources. `unmatched`: some do not, or
 * the code says otherwise. `unchecked`: the sentence has nothing to look for, or nothing that could be settled.
 * `invalid`: there is no such source, so it is never a link.
 */
export type Check = 'matched' | 'unmatched' | 'unchecked' | 'invalid';

/**
 * The verdict on what a sentence claims, as opposed to the names in it. Only a model gives `supported` or `notShown`.
 */
export type Verdict = 'confirmed' | 'contradicted' | 'supported' | 'notShown';

/**
 * One citation in an answer. Its span is that of its marker, so the citations of `[1, 2]` share one span. An invalid
 * citation has no path or lines.
 */
export interface Citation extends Span, Partial<LineRange> {
  /** The 1-based position in `sources`, or 0 for a `path:line` marker that is in no source. */
  source: number;
  check: Check;
  path?: string;
  verdict?: Verdict;
  /** Set if a model gave the verdict, and not the rules. */
  byModel?: boolean;
  /** What was confirmed, or what is wrong. */
  reason?: string;
  /** The line that contradicts the sentence. */
  instead?: Passage;
  /** Set if another part of the same function, which is a source of its own, has the lines that show it. */
  shownIn?: { source: number } & LineRange;
}

/** A name, path or quotation of a sentence that is in none of the sources which the sentence cites. */
export interface UnmatchedName extends Span {
  name: string;
  /** Whether its sentence cites nothing, so that the name was looked for in all sources. */
  isUncited?: boolean;
}

export type Checked = Pick<Answer, 'citations' | 'unmatched'>;

/** Something to tell the user beside the answer, with the button that would help. */
export interface Warning {
  text: string;
  action?: 'chooseModel' | 'setApiKey' | 'pullModel' | 'retry';
  /** The model that `setApiKey` or `pullModel` is about. */
  about?: { provider: Provider; url?: string; model: string };
}

export interface Trace {
  /** Each request to a model exactly as it was sent, after masking. */
  requests: { purpose: string; messages: Message[] }[];
  stages: { name: string; ms: number }[];
  /** Over all requests. `estimated` if a server did not count them. */
  tokens?: Usage & { estimated: boolean };
  /** Dollars, where the user gave a price. */
  cost?: number;
  /** How many secrets and personal data were masked. */
  masked: number;
  /** The text came from the cache, and nothing was sent for it this time. */
  cached: boolean;
}

/** Plain JSON, so it can be posted to a webview and stored. */
export interface Answer {
  /** Markdown. Empty if nothing could be answered: `warnings` then says why. */
  text: string;
  /** The text of a `quoted` answer opens with a line that says so. */
  mode: 'model' | 'quoted';
  /** False while it streams, and if it was stopped, cut off or broken off. */
  complete: boolean;
  sources: Passage[];
  /** In the order of the text. Empty until the answer is done. */
  citations: Citation[];
  unmatched: UnmatchedName[];
  warnings: Warning[];
  reasoning: string;
  /** The symbol that it is about, where one is known: what a follow-up means by "it". */
  subject?: string;
  /** For a question about how something works or what it affects: the calls, from the code graph. */
  flow?: Trail;
  /** What the model searched for and read, a sentence each. */
  steps: string[];
  model?: { provider: Provider; name: string; remoteHost?: string };
  trace: Trace;
}

/**
 * Paths are as the index has them. A `selection` needs no text: it is read, unsaved edits included. With a `symbol`, its
 * lines are that definition.
 */
export type Attachment =
  | ({ kind: 'selection'; path: string; symbol?: string } & LineRange)
  | { kind: 'file'; path: string }
  | { kind: 'folder'; path: string };

export interface Question {
  text: string;
  attachments?: Attachment[];
  deep?: boolean;
}

export interface Turn {
  id: string;
  question: Question;
  answer: Answer;
  rating?: 'up' | 'down';
}

export interface Chat {
  id: string;
  title: string;
  /** ISO 8601. */
  updated: string;
  turns: Turn[];
}

export type AnswerEvent =
  /** What is being waited for, such as "Searching". It is no part of the answer. */
  | { type: 'status'; text: string }
  | { type: 'step'; text: string }
  | { type: 'warning'; warning: Warning }
  /** An answer begins. Text and reasoning so far are dropped: a fallback or a revision starts anew. */
  | ({ type: 'start' } & Pick<Answer, 'mode' | 'sources' | 'model'>)
  | { type: 'text'; text: string }
  | { type: 'reasoning'; text: string }
  /** Always the last event, also after Stop or a failure. */
  | { type: 'done'; answer: Answer };

export function emptyAnswer(): Answer {
  return {
    text: '',
    mode: 'quoted',
    complete: false,
    sources: [],
    citations: [],
    unmatched: [],
    warnings: [],
    reasoning: '',
    steps: [],
    trace: { requests: [], stages: [], masked: 0, cached: false },
  };
}

/** The answer so far, after one more event. */
export function applyEvent(answer: Answer, event: AnswerEvent): Answer {
  switch (event.type) {
    case 'status':
      return answer;
    case 'step':
      return { ...answer, steps: [...answer.steps, event.text] };
    case 'warning':
      return { ...answer, warnings: [...answer.warnings, event.warning] };
    case 'start':
      return { ...answer, mode: event.mode, sources: event.sources, model: event.model, text: '', reasoning: '' };
    case 'text':
      return { ...answer, text: answer.text + event.text };
    case 'reasoning':
      return { ...answer, reasoning: answer.reasoning + event.text };
    case 'done':
      return event.answer;
  }
}
