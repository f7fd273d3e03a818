import * as z from 'zod/mini';
import type { AnswerEvent, Attachment, Turn, Warning } from '../answering/answer';
import { questionSchema } from '../chats/chat-schema';

const position = z.int();
const turnId = z.string();

/**
 * What the panel may ask of the extension. It shows hostile text, so it names sources, links and warnings by their
 * position in an answer: no message carries a path to open or a command to run.
 */
export const panelMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('ask'), question: questionSchema, replacing: z.optional(turnId) }),
  z.object({ type: z.literal('regenerate'), turnId }),
  z.object({ type: z.literal('checkClaims'), turnId }),
  z.object({ type: z.literal('stop') }),
  z.object({ type: z.literal('rate'), turnId, rating: z.optional(z.enum(['up', 'down'])) }),
  z.object({ type: z.literal('openSource'), turnId, source: position, citation: z.optional(position) }),
  z.object({ type: z.literal('openName'), turnId, link: position }),
  z.object({ type: z.literal('actOnWarning'), turnId, warning: position }),
  z.object({ type: z.literal('actOnSetback') }),
  z.object({ type: z.literal('openStep'), turnId, step: position, focus: z.boolean() }),
  z.object({ type: z.literal('actOnIndex') }),
  z.object({ type: z.literal('chooseModel') }),
  z.object({ type: z.literal('findMentions'), query: z.string() }),
  z.object({ type: z.literal('copy'), text: z.string() }),
  z.object({ type: z.literal('insert'), text: z.string() }),
]);

export type PanelMessage = z.infer<typeof panelMessage>;

export type IndexState =
  | { kind: 'working' | 'ready' | 'paused'; text: string }
  /** Nothing can be searched. `action` is the title of the button that helps. */
  | { kind: 'unavailable'; text: string; action: string };

export type ModelState =
  | { kind: 'ready'; name: string; remoteHost?: string }
  /** Answers will be quoted passages, for this reason. */
  | { kind: 'none'; reason: string };

/** The selection, or else the file, of the editor in which the user last worked. */
export interface EditorState {
  attachment: Attachment;
  /** It is not indexed, so it is never sent. */
  isWithheld?: true;
}

/** A name in an answer that is one of the project's files or symbols. */
export interface NameLink {
  text: string;
  /** Where it leads, for the reader. */
  place: string;
}

/** The links and follow-up questions of an answer. They are looked up when the answer is shown, and not saved. */
export interface Leads {
  links: NameLink[];
  questions: string[];
}

/** What the extension puts into the input: attachments, or a command that it hands back with the reason. */
export interface Addition {
  attachments?: Attachment[];
  text?: string;
  hint?: string;
}

/** The answer that is being written, and what it waits for. */
export interface Running {
  turnId: string;
  status: string;
}

export type ChatMessage =
  | { type: 'chat'; chatId: string; turns: Turn[]; running?: Running; regenerateFailure?: Warning }
  | { type: 'event'; turnId: string; event: AnswerEvent }
  | { type: 'rated'; turnId: string; rating: Turn['rating'] };

export type HostMessage =
  | ChatMessage
  | { type: 'index'; index: IndexState }
  | { type: 'model'; model: ModelState }
  | { type: 'suggestions'; questions: string[] }
  | { type: 'editor'; editor?: EditorState }
  | { type: 'leads'; turnId: string; leads: Leads }
  | { type: 'mentions'; query: string; found: Attachment[] }
  | { type: 'focus'; addition?: Addition };
