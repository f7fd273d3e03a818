import type { ModelResponse, Ollama, ShowResponse } from 'ollama/browser';
import { cloudHostOf, remoteHostOf, nativeApiUrlOf } from './address';
import { ModelError, type ChatEvent, type ChatRequest, type ListedModel, type PullProgress } from './chat-model';
import { endingOf } from './endings';
import { Exchange, ifNotOffered } from './exchange';
import { noSuchModel, type Endpoint } from './faults';
import type { Protocol } from './protocol';
import { eachUntilAborted } from './until-aborted';

/**
 * The `num_ctx` that we ask for. Memory grows with it and a change reloads the model, so it depends on the model alone.
 * A Modelfile's own value is kept, up to `largest`.
 */
const WINDOWS = { usual: 8192, thinking: 16384, largest: 32768 };

/** Fields that the server sends and the client's types lack. */
interface Extras {
  remote_host?: string;
  capabilities?: string[];
}

/** Older servers list no capabilities. */
const NOT_FOR_CHAT = /embed|minilm|bge|rerank|paraphrase|bert\b/i;
/** These complete text, judge it or read images: a poor default, though they can be chosen. */
const SPECIALISED = /[:-]base\b|[:-]code(-|$)|starcoder|guard|llava|moondream|ocr/i;

async function clientOf({ baseUrl, fetch }: Exchange): Promise<Ollama> {
  const { Ollama } = await import('ollama/browser');
  return new Ollama({ host: baseUrl, fetch });
}

export const ollama: Protocol = {
  async list(endpoint, signal) {
    const poorDefault = ({ name }: ModelResponse) => Number(SPECIALISED.test(name));
    // The server lists the newest first, which is the likeliest to be wanted.
    return (await installed(endpoint, signal))
      .filter(canChat)
      .sort((a, b) => poorDefault(a) - poorDefault(b))
      .map(listed);
  },

  async describe(endpoint, signal) {
    const shown = await show(endpoint, signal);
    const capabilities = shown.capabilities ?? ['completion'];
    if (capabilities.includes('embedding') && !capabilities.includes('completion')) {
      throw new ModelError(
        'rejected',
        `${endpoint.model} is an embedding model and cannot chat. Choose another model.`,
      );
    }
    const reasons = capabilities.includes('thinking');
    const window = windowOf(shown, reasons);
    return { window, tools: capabilities.includes('tools'), reasons, relayHost: relayOf(endpoint.model, shown) };
  },

  chat(endpoint, request, signal) {
    const exchange = new Exchange(endpoint, signal);
    return exchange.stream(chatEvents(exchange, request));
  },
};

function canChat({ name, details, capabilities }: ModelResponse & Extras): boolean {
  return capabilities ? capabilities.includes('completion') : !NOT_FOR_CHAT.test(`${name} ${details?.family}`);
}

function listed(model: ModelResponse & Extras): ListedModel {
  const remoteHost = relayOf(model.name, model);
  const size = remoteHost || !model.size ? '' : `${(model.size / 1e9).toFixed(1)} GB`;
  return { name: model.name, detail: [model.details?.parameter_size, size].filter(Boolean).join(', '), remoteHost };
}

function relayOf(name: string, { remote_host: relay }: Extras): string | undefined {
  if (!relay) return cloudHostOf(name);
  return (URL.canParse(relay) && new URL(relay).host) || relay;
}

function windowOf({ model_info: facts, parameters }: Partial<ShowResponse>, reasons: boolean): number {
  // The client's types call it a Map, but it is parsed JSON.
  const info = (facts ?? {}) as Record<string, unknown>;
  const trained = Number(info[`${String(info['general.architecture'])}.context_length`]) || Infinity;
  const own = Number(/^num_ctx\s+(\d+)/m.exec(parameters ?? '')?.[1]);
  return Math.min(own || (reasons ? WINDOWS.thinking : WINDOWS.usual), trained, WINDOWS.largest);
}

async function* chatEvents(exchange: Exchange, wanted: ChatRequest): AsyncIterable<ChatEvent> {
  const { messages, maxTokens, tools, thinkLess } = wanted;
  // gpt-oss takes only a level, and cannot be told not to think.
  const minimalThinking = /gpt-oss/i.test(exchange.endpoint.model) ? ('low' as const) : false;
  const request = {
    model: exchange.endpoint.model,
    messages,
    tools: tools?.map((tool) => ({ type: 'function', function: tool })),
    options: { num_ctx: exchange.endpoint.window, num_predict: maxTokens },
    think: thinkLess ? minimalThinking : undefined,
    // Better an error, which is answered with a shorter prompt, than a silent cut.
    truncate: false,
    stream: true as const,
  };
  for await (const part of await (await clientOf(exchange)).chat(request)) {
    const { thinking, content, tool_calls: calls = [] } = part.message ?? {};
    if (thinking) yield { type: 'reasoning', text: thinking };
    if (content) yield { type: 'text', text: content };
    for (const { function: call } of calls) yield { type: 'toolCall', call };
    if (part.done) {
      const usage = part.eval_count ? { input: part.prompt_eval_count ?? 0, output: part.eval_count } : undefined;
      yield { type: 'end', reason: endingOf(exchange.endpoint, part.done_reason), usage };
    }
  }
}

export function embed(endpoint: Endpoint, input: string[], signal: AbortSignal): Promise<unknown[]> {
  const exchange = new Exchange(endpoint, signal);
  return exchange.run(async () => {
    const { embeddings } = await (await clientOf(exchange)).embed({ model: endpoint.model, input, truncate: true });
    return [...embeddings];
  });
}

/** Returns the remote host to which the server forwards a chat or embedding model, if it does. */
export async function relayHostOf(endpoint: Endpoint, signal: AbortSignal): Promise<string | undefined> {
  if (endpoint.provider !== 'ollama') return (await relayLookupFor(endpoint, signal))(endpoint.model);
  return relayOf(endpoint.model, await show(endpoint, signal));
}

/**
 * Returns a function that gives the remote host to which a model is forwarded. Ollama also speaks the other providers'
 * protocols, in which a renamed cloud model looks like any other. So a server on this machine is asked for Ollama's
 * native model list, which other servers do not offer.
 */
export async function relayLookupFor(endpoint: Endpoint, signal: AbortSignal) {
  const mayBeOllama = endpoint.provider !== 'ollama' && !remoteHostOf(endpoint.url);
  const own = { ...endpoint, url: nativeApiUrlOf(endpoint.url) };
  const models = (mayBeOllama && (await installed(own, signal).catch(ifNotOffered))) || [];
  return (model: string) => relayOf(model, entryOf(model, models) ?? {});
}

function entryOf(model: string, models: (ModelResponse & Extras)[]) {
  const names = [model, `${model}:latest`].map((name) => name.toLowerCase());
  return models.find(({ name }) => names.includes(String(name).toLowerCase()));
}

/**
 * Fetches a model's details. A gateway may offer only the list and the chat, so it falls back to the model's entry in
 * the list, which also says whether the model runs elsewhere.
 */
async function show(endpoint: Endpoint, signal: AbortSignal): Promise<Partial<ShowResponse> & Extras> {
  const exchange = new Exchange(endpoint, signal);
  try {
    return await exchange.run(async () => (await clientOf(exchange)).show({ model: endpoint.model }));
  } catch (error) {
    if (!(error instanceof ModelError) || error.fault !== 'rejected') throw error;
    const entry = entryOf(endpoint.model, await installed(endpoint, signal));
    if (!entry) throw new ModelError(...noSuchModel(endpoint));
    return entry;
  }
}

function installed(endpoint: Endpoint, signal: AbortSignal): Promise<(ModelResponse & Extras)[]> {
  const exchange = new Exchange({ ...endpoint, model: '' }, signal);
  return exchange.run(async () => [...(await (await clientOf(exchange)).list()).models]);
}

export async function* pull(endpoint: Endpoint, signal: AbortSignal): AsyncIterable<PullProgress> {
  const exchange = new Exchange(endpoint, signal);
  try {
    yield* eachUntilAborted(exchange.stream(pullProgress(exchange)), signal);
  } catch (error) {
    if (!(error instanceof ModelError) || !/does not exist/.test(error.message)) throw error;
    throw new ModelError('missingModel', `There is no model "${endpoint.model}" to pull. See ollama.com/library.`);
  }
}

async function* pullProgress(exchange: Exchange): AsyncIterable<PullProgress> {
  const layers = new Map<string, { completed: number; total: number }>();
  const sum = (field: 'completed' | 'total') => [...layers.values()].reduce((bytes, layer) => bytes + layer[field], 0);
  const parts = await (await clientOf(exchange)).pull({ model: exchange.endpoint.model, stream: true });
  for await (const { status, digest, completed = 0, total = 0 } of parts) {
    if (digest) layers.set(digest, { completed, total });
    yield { status, completed: sum('completed'), total: sum('total') };
  }
}
