import * as z from 'zod/mini';
import type { AnswerEvent, Attachment, Turn, Warning } from '../answering/answer';
import { questionSchema } from '../chats/chat-schema';

const position = z.int();
const turnId = z.string();

/**
 * What the panel may ask of the extension. It shows hostile text, so it names sources and warnings by their position
 * in an answer: no message carries a path to open or a command to run.
 */
export const panelMessage = z.discriminatedUnion('type', [
  z.object({ type: z.literal('ready') }),
  z.object({ type: z.literal('ask'), question: questionSchema, replacing: z.optional(turnId) }),
  z.object({ type: z.literal('regenerate'), turnId }),
  z.object({ type: z.literal('stop') }),
  z.object({ type: z.literal('rate'), turnId, rating: z.optional(z.enum(['up', 'down'])) }),
  z.object({ type: z.literal('openSource'), turnId, source: position, citation: z.optional(position) }),
  z.object({ type: z.literal('actOnWarning'), turnId, warning: position }),
  z.object({ type: z.literal('actOnSetback') }),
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

/** The answer that is being written, and what it waits for. */
export interface Running {
  turnId: string;
  status: string;
}

export type ChatMessage =
  | { type: 'chat'; chatId: string; turns: Turn[]; running?: Running; setback?: Warning }
  | { type: 'event'; turnId: string; event: AnswerEvent }
  | { type: 'rated'; turnId: string; rating: Turn['rating'] };

export type HostMessage =
  | ChatMessage
  | { type: 'index'; index: IndexState }
  | { type: 'model'; model: ModelState }
  | { type: 'suggestions'; questions: string[] }
  /** The active editor's file or selection, which the input offers to attach. */
  | { type: 'editor'; attachment?: Attachment }
  | { type: 'mentions'; query: string; found: Attachment[] }
  | { type: 'focus' };
