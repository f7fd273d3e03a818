import type { OpenAI } from 'openai';
import { remoteHostOf } from './address';
import { ModelError, type ChatEvent, type ChatRequest, type Usage } from './chat-model';
import { Exchange, ifNotOffered } from './exchange';
import type { Endpoint } from './faults';
import { parseArguments, type Protocol } from './protocol';

/** Where a server tells no window. Local servers start with 4096, and some cut a longer prompt without a word. */
const ASSUMED_WINDOW = { local: 4096, remote: 32768 };

const NOT_FOR_CHAT = /embed|rerank|whisper|tts|dall-e|moderation|transcribe|realtime|image|sora|davinci|babbage/i;

/** Each compatible server has its own name for the window. */
interface ModelEntry {
  id: string;
  context_length?: number;
  context_window?: number;
  max_model_len?: number;
  meta?: { n_ctx?: number };
  supported_parameters?: string[];
}

type Delta = OpenAI.ChatCompletionChunk.Choice.Delta & { reasoning_content?: string; reasoning?: string };

/** The parameters on which compatible servers differ. */
interface Dialect {
  limit: 'max_tokens' | 'max_completion_tokens';
  usage: boolean;
}

async function clientOf({ endpoint: { url, apiKey }, fetch }: Pick<Exchange, 'endpoint' | 'fetch'>): Promise<OpenAI> {
  const { OpenAI } = await import('openai');
  // The client insists on a key, which a local server does not need.
  const credentials = apiKey ? { apiKey } : { apiKey: 'none', defaultHeaders: { Authorization: null } };
  return new OpenAI({ ...credentials, adminAPIKey: null, baseURL: url, fetch, maxRetries: 0, logLevel: 'off' });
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
    return {
      window: windowOf(entry) ?? (remote ? ASSUMED_WINDOW.remote : ASSUMED_WINDOW.local),
      tools: entry?.supported_parameters?.includes('tools') ?? true,
      // No list says which models reason, and their reasoning counts against the reply's limit.
      reasons: true,
    };
  },

  async *chat(endpoint, request, signal) {
    const official = remoteHostOf(endpoint.url) === 'api.openai.com';
    let dialect: Dialect | undefined = { limit: official ? 'max_completion_tokens' : 'max_tokens', usage: true };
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

/** The dialect that a refusal asks for, if it does. */
function adapted(dialect: Dialect, error: unknown): Dialect | undefined {
  const refusal = error instanceof ModelError && error.fault === 'rejected' ? error.message : '';
  if (dialect.limit === 'max_tokens' && refusal.includes('max_completion_tokens')) {
    return { ...dialect, limit: 'max_completion_tokens' };
  }
  return dialect.usage && refusal.includes('stream_options') ? { ...dialect, usage: false } : undefined;
}

/** Some servers give no `finish_reason`. Only `[DONE]`, which the client swallows, tells their end from a break. */
function watchingForDone({ endpoint, fetch: send }: Exchange) {
  const decoder = new TextDecoder();
  let tail = '';
  const watcher = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, stream) {
      tail = (tail + decoder.decode(bytes)).slice(-100);
      stream.enqueue(bytes);
    },
  });
  const fetch: Exchange['fetch'] = async (input, init) => {
    const response = await send(input, init);
    return new Response(response.body?.pipeThrough(watcher), { headers: response.headers });
  };
  return { endpoint, fetch, isDone: () => /^data: ?\[DONE\]/m.test(tail) };
}

async function* chatEvents(exchange: Exchange, request: ChatRequest, dialect: Dialect): AsyncIterable<ChatEvent> {
  const watched = watchingForDone(exchange);
  const client = await clientOf(watched);
  const chunks = await client.chat.completions.create({
    model: exchange.endpoint.model,
    messages: request.messages,
    tools: request.tools?.map((tool) => ({ type: 'function', function: tool })),
    stream: true,
    stream_options: dialect.usage ? { include_usage: true } : undefined,
    [dialect.limit]: request.maxTokens,
  });
  const calls = new Map<number | string | undefined, { name: string; json: string }>();
  let finish: string | undefined;
  let usage: Usage | undefined;
  for await (const chunk of chunks) {
    const choice = chunk.choices?.[0];
    const delta: Delta = choice?.delta ?? {};
    const reasoning = delta.reasoning_content ?? delta.reasoning;
    if (reasoning) yield { type: 'reasoning', text: reasoning };
    const text = delta.content || delta.refusal;
    if (text) yield { type: 'text', text };
    for (const { index, id, function: part } of delta.tool_calls ?? []) {
      // Some servers send whole calls without an index.
      const { name, json } = calls.get(index ?? id) ?? { name: '', json: '' };
      calls.set(index ?? id, { name: name || (part?.name ?? ''), json: json + (part?.arguments ?? '') });
    }
    finish = choice?.finish_reason || finish;
    if (chunk.usage) usage = { input: chunk.usage.prompt_tokens, output: chunk.usage.completion_tokens };
  }
  if (!finish && !watched.isDone()) return;
  if (!finish && usage && usage.output >= request.maxTokens) finish = 'length';
  for (const { name, json } of calls.values()) {
    yield { type: 'toolCall', call: { name, arguments: parseArguments(json) } };
  }
  const reason = finish === 'length' ? 'length' : finish === 'content_filter' ? 'filtered' : 'stop';
  yield { type: 'end', reason, usage };
}
