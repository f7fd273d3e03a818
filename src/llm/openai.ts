import type { OpenAI } from 'openai';
import { remoteHostOf } from './address';
import { ModelError, type ChatEvent, type ChatRequest, type Usage } from './chat-model';
import { endingOf } from './endings';
import { Exchange, ifNotOffered } from './exchange';
import { streamFault, type Endpoint } from './faults';
import { STAND_IN_KEY } from './headers';
import { loadedWindow } from './lm-studio';
import type { Protocol } from './protocol';
import { joinCalls, type CallPiece } from './tool-calls';

/**
 * The context window to assume if a server reports none. Local servers start with 4096, and some silently cut a longer
 * prompt.
 */
const ASSUMED_WINDOW = { local: 4096, remote: 32768 };

const NOT_FOR_CHAT = /embed|rerank|whisper|tts|dall-e|moderation|transcribe|realtime|image|sora|davinci|babbage/i;

/** Each compatible server has its own name for the window. */
interface ModelEntry {
  id: string;
  context_length?: number;
  context_window?: number;
  max_model_len?: number;
  meta?: { n_ctx?: number };
  top_provider?: { max_completion_tokens?: number };
  supported_parameters?: string[];
}

type Delta = OpenAI.ChatCompletionChunk.Choice.Delta & { reasoning_content?: string; reasoning?: string };

/** The parameters on which compatible servers differ. */
interface Dialect {
  limit: 'max_tokens' | 'max_completion_tokens';
  usage: boolean;
  /** Whether it takes options for the chat template, by which llama.cpp and vLLM turn thinking off. */
  template: boolean;
}

async function clientOf({ baseUrl: baseURL, fetch }: Pick<Exchange, 'baseUrl' | 'fetch'>): Promise<OpenAI> {
  const { OpenAI } = await import('openai');
  return new OpenAI({ apiKey: STAND_IN_KEY, adminAPIKey: null, baseURL, fetch, maxRetries: 0, logLevel: 'off' });
}

function entries(endpoint: Endpoint, signal: AbortSignal): Promise<ModelEntry[]> {
  const exchange = new Exchange({ ...endpoint, model: '' }, signal);
  return exchange.run(async () => (await (await clientOf(exchange)).models.list()).data);
}

function windowOf(entry: ModelEntry | undefined): number | undefined {
  return entry?.max_model_len || entry?.context_length || entry?.context_window || entry?.meta?.n_ctx;
}

export const openai: Protocol = {
  async list(endpoint, signal) {
    const chatModels = (await entries(endpoint, signal)).filter(({ id }) => !NOT_FOR_CHAT.test(id));
    return chatModels.map((entry) => {
      const window = windowOf(entry);
      return { name: entry.id, detail: window ? `${window} tokens` : undefined };
    });
  },

  async describe(endpoint, signal) {
    const entry = (await entries(endpoint, signal).catch(ifNotOffered))?.find(({ id }) => id === endpoint.model);
    const remote = remoteHostOf(endpoint.url) !== undefined;
    const knownWindow = endpoint.window ?? windowOf(entry) ?? (await loadedWindow(endpoint, signal));
    return {
      window: knownWindow ?? (remote ? ASSUMED_WINDOW.remote : ASSUMED_WINDOW.local),
      longestReply: entry?.top_provider?.max_completion_tokens || undefined,
      tools: entry?.supported_parameters?.includes('tools') ?? true,
      // No list says which models reason, and their reasoning counts against the reply's limit.
      reasons: true,
    };
  },

  async *chat(endpoint, request, signal) {
    const official = remoteHostOf(endpoint.url) === 'api.openai.com';
    const limit = official ? 'max_completion_tokens' : 'max_tokens';
    let dialect: Dialect | undefined = { limit, usage: true, template: !official };
    while (dialect) {
      const exchange = new Exchange(endpoint, signal);
      try {
        yield* exchange.stream(chatEvents(exchange, request, dialect));
        return;
      } catch (error) {
        dialect = adapted(dialect, error);
        if (!dialect) throw error;
      }
    }
  },
};

export function embed(endpoint: Endpoint, input: string[], signal: AbortSignal): Promise<unknown[]> {
  const exchange = new Exchange(endpoint, signal);
  return exchange.run(async () => {
    const client = await clientOf(exchange);
    const { data } = await client.embeddings.create({ model: endpoint.model, input, encoding_format: 'float' });
    return data.sort((a, b) => a.index - b.index).map((row) => row.embedding);
  });
}

/** The dialect that a refusal asks for, if it does. */
function adapted(dialect: Dialect, error: unknown): Dialect | undefined {
  const refusal = error instanceof ModelError && error.fault === 'rejected' ? error.message : '';
  if (dialect.limit === 'max_tokens' && refusal.includes('max_completion_tokens')) {
    return { ...dialect, limit: 'max_completion_tokens' };
  }
  if (dialect.template && refusal.includes('chat_template_kwargs')) return { ...dialect, template: false };
  return dialect.usage && refusal.includes('stream_options') ? { ...dialect, usage: false } : undefined;
}

/**
 * Records the end of the response, to see two things that the client hides. One is `[DONE]`, the only sign of a
 * complete reply if a server gives no `finish_reason`. The other is an error sent as plain JSON with the status 200.
 */
function watchingTail({ baseUrl, fetch: send }: Exchange) {
  const decoder = new TextDecoder();
  let tail = '';
  const watcher = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, stream) {
      tail = (tail + decoder.decode(bytes)).slice(-4000);
      stream.enqueue(bytes);
    },
  });
  const fetch: Exchange['fetch'] = async (input, init) => {
    const response = await send(input, init);
    return new Response(response.body?.pipeThrough(watcher), { headers: response.headers });
  };
  return { baseUrl, fetch, tail: () => tail };
}

async function* chatEvents(exchange: Exchange, request: ChatRequest, dialect: Dialect): AsyncIterable<ChatEvent> {
  const { endpoint } = exchange;
  const watched = watchingTail(exchange);
  const client = await clientOf(watched);
  const chunks = await client.chat.completions.create({
    model: endpoint.model,
    messages: request.messages,
    tools: request.tools?.map((tool) => ({ type: 'function', function: tool })),
    stream: true,
    stream_options: dialect.usage ? { include_usage: true } : undefined,
    [dialect.limit]: request.maxTokens,
    ...(request.thinkLess && { reasoning_effort: 'low' }),
    ...(request.thinkLess && dialect.template && { chat_template_kwargs: { enable_thinking: false } }),
  });
  const pieces: CallPiece[] = [];
  let finish: string | undefined;
  let usage: Usage | undefined;
  for await (const chunk of chunks) {
    const choice = chunk.choices?.[0];
    if (choice && 'error' in choice && choice.error) throw streamFault(endpoint, JSON.stringify(choice.error));
    const delta: Delta = choice?.delta ?? {};
    const reasoning = delta.reasoning_content ?? delta.reasoning;
    if (reasoning) yield { type: 'reasoning', text: reasoning };
    const text = delta.content || delta.refusal;
    if (text) yield { type: 'text', text };
    pieces.push(...(delta.tool_calls ?? []));
    // A gateway may add a `stop` of its own after the model's reason.
    if (endingOf(endpoint, finish) === 'stop') finish = choice?.finish_reason || finish;
    if (chunk.usage) usage = { input: chunk.usage.prompt_tokens, output: chunk.usage.completion_tokens };
  }
  if (/^\s*[[{].*"error"/s.test(watched.tail()) && !/^data:/m.test(watched.tail())) {
    throw streamFault(endpoint, watched.tail());
  }
  if (!finish && !/^data: ?\[DONE\]/m.test(watched.tail())) return;
  if (!finish && usage && usage.output >= request.maxTokens) finish = 'length';
  const reason = endingOf(endpoint, finish);
  for (const call of joinCalls(pieces)) yield { type: 'toolCall', call };
  yield { type: 'end', reason, usage };
}
