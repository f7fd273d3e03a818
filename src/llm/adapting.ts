import type { ChatEvent, ChatRequest, Message } from './chat-model';
import { Refusal } from './faults';

const NO_SYSTEM_ROLE =
  /\b(system|developer)\W{1,3}(role|message|prompt|instruction)|\brole.{0,60}\bsystem\b|roles must alternate|only user and (assistant|model)/i;
const ABOUT_REPLY_LIMIT = /max_?(completion_|output_?|new_)?tokens|(output|completion) tokens/i;

/** What a model has refused so far, so that it is not asked in that way again. */
export interface Quirks {
  noSystemRole?: boolean;
  longestReply?: number;
}

/** Sends a request, and sends it again in another form for as long as the server refuses it for its form. */
export async function* adapting(
  chat: (request: ChatRequest) => AsyncIterable<ChatEvent>,
  wanted: ChatRequest,
  quirks: Quirks,
): AsyncIterable<ChatEvent> {
  let request: ChatRequest | undefined = {
    ...wanted,
    messages: quirks.noSystemRole ? withoutSystemRole(wanted.messages) : wanted.messages,
    maxTokens: Math.min(wanted.maxTokens, quirks.longestReply ?? Infinity),
  };
  while (request) {
    let begun = false;
    try {
      for await (const event of chat(request)) {
        begun = true;
        yield event;
      }
      return;
    } catch (error) {
      request = !begun && error instanceof Refusal ? adapted(request, error, quirks) : undefined;
      if (!request) throw error;
    }
  }
}

/** Each change takes something away, so the tries come to an end. */
function adapted(request: ChatRequest, { fault, status, body }: Refusal, quirks: Quirks): ChatRequest | undefined {
  const { messages, maxTokens, enoughTokens = maxTokens, thinkLess } = request;
  if (fault === 'key' || fault === 'missingModel') return undefined;
  if (maxTokens > enoughTokens && fault === 'rejected' && status !== 402 && ABOUT_REPLY_LIMIT.test(body)) {
    // Most such refusals name the model's own limit.
    const lower = (body.match(/\b\d+\b/g) ?? []).map(Number).filter((number) => number < maxTokens);
    quirks.longestReply = Math.max(enoughTokens, ...lower);
    return { ...request, maxTokens: quirks.longestReply };
  }
  // A window, a balance or a rate limit counts the whole limit as spent.
  if (maxTokens > enoughTokens && (fault === 'overflow' || ABOUT_REPLY_LIMIT.test(body))) {
    return { ...request, maxTokens: enoughTokens };
  }
  if (fault !== 'overflow' && messages.some(({ role }) => role === 'system') && NO_SYSTEM_ROLE.test(body)) {
    quirks.noSystemRole = true;
    return { ...request, messages: withoutSystemRole(messages) };
  }
  return thinkLess && fault === 'rejected' ? { ...request, thinkLess: false } : undefined;
}

/** The rules open the user's first message instead. Templates that refuse the role also want the others to alternate. */
function withoutSystemRole(messages: Message[]): Message[] {
  const merged: Message[] = [];
  for (const { role: given, content } of messages) {
    const role = given === 'system' ? 'user' : given;
    const last = merged.at(-1);
    if (last?.role === role) last.content += `\n\n${content}`;
    else merged.push({ role, content });
  }
  return merged;
}
