import type { Context } from 'hono';
import { streamSSE } from 'hono/streaming';
import { z } from 'zod';
import type { AnswerEvent } from '../../answering/answer';
import type { Assistant } from '../../answering/assistant';
import type { Index } from '../../engine/index';
import type { Gate } from '../limits';
import { HttpError } from '../http-error';
import { hashOf } from '../tokens';
import { parsed, repositories, words, type Call, type RouteDescription } from './route';

/** Answers that were cached under one key are never read under another. */
export type AssistantFor = (index: Index, cacheKey: string) => Promise<Assistant>;

const request = z.strictObject({
  question: words,
  repositories,
  deep: z.boolean().optional().describe('Lets the model search and read on its own.'),
});

export const ASK = {
  summary: 'Streams an answer as the events status, step, warning, start, text, reasoning and, always last, done.',
  request,
} satisfies RouteDescription;

/** The prompt holds the administrator's instructions, and would double the stream. */
const withoutPrompts = (event: AnswerEvent): AnswerEvent =>
  event.type === 'done'
    ? { ...event, answer: { ...event.answer, trace: { ...event.answer.trace, requests: [] } } }
    : event;

export async function ask(context: Context, body: unknown, call: Call, gate: Gate, assistantFor?: AssistantFor) {
  const { question, repositories, deep } = parsed(request, body);
  if (!assistantFor)
    throw new HttpError(501, 'This server has no model. Use /v1/context, or start it with --provider.');
  const scope = await call.library.scopeFor(call.token, repositories);
  const key = hashOf(JSON.stringify(scope.repositories.map(({ name }) => name)));
  const assistant = await assistantFor(scope.index, key.slice(0, 16));
  const leave = await gate.enter();
  // So that nginx passes each event on at once.
  context.header('X-Accel-Buffering', 'no');
  return streamSSE(context, async (stream) => {
    try {
      for await (const event of assistant.ask({ text: question, deep }, { signal: call.signal }))
        await stream.writeSSE({ event: event.type, data: JSON.stringify(scope.named(withoutPrompts(event))) });
    } finally {
      leave();
    }
  });
}
