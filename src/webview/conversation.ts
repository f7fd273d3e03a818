import { applyEvent, type Turn, type Warning } from '../answering/answer';
import type { ChatMessage, Running } from './protocol';

export interface Conversation {
  chatId: string;
  turns: Turn[];
  running?: Running;
  /** Why asking the last question again gave nothing better than the answer that it still has. It is not saved. */
  regenerateFailure?: Warning;
}

/** The extension and the panel each keep the conversation, and stay alike by applying the same messages. */
export function advance(conversation: Conversation, message: ChatMessage): Conversation {
  if (message.type === 'chat') {
    const { chatId, turns, running, regenerateFailure } = message;
    return { chatId, turns, running, regenerateFailure };
  }
  const { turnId } = message;
  const change = (changed: (turn: Turn) => Turn) =>
    conversation.turns.map((turn) => (turn.id === turnId ? changed(turn) : turn));
  if (message.type === 'rated') {
    return { ...conversation, turns: change((turn) => ({ ...turn, rating: message.rating })) };
  }
  if (conversation.running?.turnId !== turnId) return conversation;
  const { event } = message;
  const status = event.type === 'status' ? event.text : conversation.running.status;
  return {
    ...conversation,
    turns: change((turn) => ({ ...turn, answer: applyEvent(turn.answer, event) })),
    running: event.type === 'done' ? undefined : { turnId, status },
  };
}
