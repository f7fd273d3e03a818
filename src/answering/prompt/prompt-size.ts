import type { ChatRequest, Message, ModelInfo } from '../../llm/chat-model';
import { estimateTokens } from '../../text/tokens';
import { cutText } from '../gather/passages';

/** A chat template wraps each message in a few tokens, and may add a preamble of its own. */
const TOKENS_PER_MESSAGE = 8;
const TEMPLATE_TOKENS = 100;
/** The tokens that a prompt must leave free for the reply. */
const REPLY = { usual: 2048, reasoning: 4096, shareOfWindow: 1 / 4 };
/** Reasoning counts against a reply's limit, and can take tens of thousands of tokens. */
const LONGEST_REASONED_REPLY = 32_000;

/** Errs on the high side: code packs fewer characters into a token than prose, and many models read digits singly. */
export function tokensAtMost(text: string): number {
  const digits = text.length - text.replace(/\d+/g, '').length;
  return Math.ceil((estimateTokens(text) * 4 + digits * 2) / 3);
}

export function sizeOf(messages: Message[]): number {
  return messages.reduce((size, { content }) => size + tokensAtMost(content) + TOKENS_PER_MESSAGE, 0);
}

export interface Room {
  prompt: number;
  reply: number;
}

export function roomIn({ window, reasons }: ModelInfo): Room {
  const reply = Math.min(reasons ? REPLY.reasoning : REPLY.usual, Math.floor(window * REPLY.shareOfWindow));
  return { reply, prompt: window - reply - TEMPLATE_TOKENS };
}

/** The limit of the reply to this prompt. A model that reasons gets all of the window that the prompt leaves. */
export function replyLimits(model: ModelInfo, { messages, tools }: Pick<ChatRequest, 'messages' | 'tools'>) {
  const { window, reasons, longestReply = Infinity } = model;
  const enoughTokens = Math.min(roomIn(model).reply, longestReply);
  const left = window - TEMPLATE_TOKENS - sizeOf(messages) - (tools ? tokensAtMost(JSON.stringify(tools)) : 0);
  const generous = reasons ? Math.min(left, LONGEST_REASONED_REPLY, longestReply) : 0;
  return { maxTokens: Math.max(enoughTokens, generous), enoughTokens };
}

/** How many characters from the start of the text fit into so many tokens. */
export function charactersWithin(text: string, tokens: number): number {
  let length = Math.max(0, Math.min(text.length, Math.floor(tokens * 3)));
  while (length > 0 && tokensAtMost(text.slice(0, length)) > tokens) length = Math.floor(length * 0.9);
  return length;
}

/**
 * Cuts a text to fit into `tokens`. A word that would be split is dropped whole, because half a key would no longer be
 * masked.
 */
export function textWithin(text: string, tokens: number): string {
  const kept = cutText(text, charactersWithin(text, tokens));
  return kept === text ? text : kept.replace(/(?<=\s)[!-~]{1,300}$/, '');
}
