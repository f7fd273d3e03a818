import type { ChatEvent, ChatRequest, Message } from './chat-model';
import { ServerError } from './faults';

const NO_SYSTEM_ROLE =
  /\b(system|developer)\W{1,3}(role|message|prompt|instruction)|\brole.{0,60}\bsystem\b|roles must alternate|only user and (assistant|model)/i;
const ABOUT_REPLY_LIMIT = /max_?(completion_|output_?|new_)?tokens|(output|completion) tokens/i;

/** What a model has refused so far, so that it is not asked in that way again. */
export interface Quirks {
  noSystemRole?: boolean;
  longestReply?: number;
}

/**
 * Sends a request. Each time the server refuses its form, such as the system role or the reply limit, it is adapted and
 * sent again.
 */
export async function* chatWithAdaptations(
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
      request = !begun && error instanceof ServerError ? adapted(request, error, quirks) : undefined;
      if (!request) throw error;
    }
  }
}

/**
 * Returns the request to try after a refusal, if there is one. Each change removes or lowers something, so the retries
 * end.
 */
function adapted(request: ChatRequest, { fault, status, body }: ServerError, quirks: Quirks): ChatRequest | undefined {
  const { messages, maxTokens, enoughTokens = maxTokens, thinkLess } = request;
  if (fault === 'key' || fault === 'missingModel') return undefined;
  if (maxTokens > enoughTokens && fault === 'rejected' && status !== 402 && ABOUT_REPLY_LIMIT.test(body)) {
    // Most such refusals name the model's own limit.
    const lower = (body.match(/\b\d+\b/g) ?? []).map(Number).filter((number) => number < maxTokens);
    quirks.longestReply = Math.max(enoughTokens, ...lower);
    return { ...request, maxTokens: quirks.longestReply };
  }
  // Servers count all of `maxTokens` against the context window, the account's balance or a rate limit, so a lower one
  // may pass.
  if (maxTokens > enoughTokens && (fault === 'overflow' || ABOUT_REPLY_LIMIT.test(body))) {
    return { ...request, maxTokens: enoughTokens };
  }
  if (fault !== 'overflow' && messages.some(({ role }) => role === 'system') && NO_SYSTEM_ROLE.test(body)) {
    quirks.noSystemRole = true;
    return { ...request, messages: withoutSystemRole(messages) };
  }
  return thinkLess && fault === 'rejected' ? { ...request, thinkLess: false } : undefined;
}

/**
 * Moves the system prompt to the start of the first user message. Adjacent messages of one role are merged, because
 * templates that refuse the system role also require the roles to alternate.
 */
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
