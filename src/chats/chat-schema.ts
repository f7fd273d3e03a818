import * as z from 'zod/mini';
import type { Answer, Chat, Question } from '../answering/answer';
import { PROVIDER_NAMES } from '../llm/providers';

const text = z.string();
const number = z.number();
const lines = { startLine: number, endLine: number };
const span = { start: number, end: number };
const provider = z.enum(PROVIDER_NAMES);

/** Also for a question that arrives from a webview. */
export const questionSchema: z.ZodMiniType<Question> = z.object({
  text,
  deep: z.optional(z.boolean()),
  attachments: z.optional(
    z.array(
      z.union([
        z.object({ kind: z.literal('selection'), path: text, symbol: z.optional(text), ...lines }),
        z.object({ kind: z.literal('file'), path: text }),
        z.object({ kind: z.literal('folder'), path: text }),
      ]),
    ),
  ),
});

const flowSchema = z.object({
  kind: z.enum(['flow', 'callers', 'impact', 'list', 'overview']),
  subject: z.optional(text),
  entries: z.array(
    z.object({
      path: text,
      line: number,
      symbol: text,
      callee: z.optional(text),
      depth: number,
      isPossible: z.optional(z.literal(true)),
      inTest: z.optional(z.literal(true)),
    }),
  ),
  omitted: number,
});

const answerSchema: z.ZodMiniType<Answer> = z.object({
  text,
  mode: z.enum(['model', 'quoted']),
  complete: z.boolean(),
  sources: z.array(
    z.object({
      path: text,
      ...lines,
      text,
      page: z.optional(number),
      cell: z.optional(number),
      slide: z.optional(number),
      sheet: z.optional(text),
      rowOffset: z.optional(number),
      within: z.optional(text),
      url: z.optional(text),
    }),
  ),
  citations: z.array(
    z.object({
      source: number,
      check: z.enum(['matched', 'unmatched', 'unchecked', 'invalid']),
      path: z.optional(text),
      startLine: z.optional(number),
      endLine: z.optional(number),
      verdict: z.optional(z.enum(['confirmed', 'contradicted', 'supported', 'notShown'])),
      byModel: z.optional(z.boolean()),
      reason: z.optional(text),
      shownIn: z.optional(z.object({ source: number, ...lines })),
      instead: z.optional(z.object({ path: text, ...lines, text })),
      ...span,
    }),
  ),
  unmatched: z.array(z.object({ name: text, isUncited: z.optional(z.boolean()), ...span })),
  warnings: z.array(
    z.object({
      text,
      action: z.optional(z.enum(['chooseModel', 'setApiKey', 'pullModel', 'retry'])),
      about: z.optional(z.object({ provider: z.catch(provider, 'ollama'), url: z.optional(text), model: text })),
    }),
  ),
  reasoning: text,
  subject: z.optional(text),
  flow: z.optional(flowSchema),
  steps: z.array(text),
  model: z.optional(z.object({ provider, name: text, remoteHost: z.optional(text) })),
  trace: z.object({
    requests: z.array(
      z.object({
        purpose: text,
        messages: z.array(z.object({ role: z.enum(['system', 'user', 'assistant']), content: text })),
      }),
    ),
    stages: z.array(z.object({ name: text, ms: number })),
    // A server may report token counts in another form. They are then dropped, so that the chat still loads.
    tokens: z.catch(z.optional(z.object({ input: number, output: number, estimated: z.boolean() })), undefined),
    cost: z.optional(number),
    masked: number,
    cached: z.boolean(),
  }),
});

export const chatSchema: z.ZodMiniType<Chat> = z.object({
  id: text,
  title: text,
  updated: text,
  turns: z.array(
    z.object({ id: text, question: questionSchema, answer: answerSchema, rating: z.optional(z.enum(['up', 'down'])) }),
  ),
});
