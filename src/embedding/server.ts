import type { Ollama } from 'ollama';
import { withoutCredentials } from '../text/credentials';
import { inGroups } from '../text/groups';
import { messageOf } from '../text/errors';
import { mask } from '../text/mask';
import { unitVector, type Embedder } from './embedder';

interface Server {
  provider: 'ollama' | 'openai';
  model: string;
  url?: string;
  apiKey?: string;
  relayAllowed?: boolean;
  maskPersonalData?: boolean;
}

type Request = (input: string[], signal: AbortSignal) => Promise<number[][]>;

class Relayed extends Error {}

const USUAL_URLS = { ollama: 'http://127.0.0.1:11434', openai: 'https://api.openai.com/v1' };
/** Long enough for a cold model to load. */
const DOCUMENTS_TIMEOUT_MS = 180_000;
/** A search goes on with keywords rather than wait. */
const QUERY_TIMEOUT_MS = 10_000;
const TEXTS_A_REQUEST = 32;
const SHORTEST_CUT = 64;

/** A redirect would carry the code to a host that nobody agreed to. */
const fetchWith =
  (signal: AbortSignal): typeof fetch =>
  (input, init) =>
    fetch(input, { ...init, signal, redirect: 'error' });

/** Ollama passes the requests for some models on to its own servers, which a local address does not show. */
async function relayOf(client: Ollama, model: string): Promise<string | undefined> {
  if (/:(.*-)?cloud$/i.test(model.trim())) return 'ollama.com';
  return ((await client.show({ model })) as { remote_host?: string }).remote_host;
}

function requestOf({ provider, model, apiKey, relayAllowed }: Server, url: string): Request {
  if (provider === 'ollama') {
    let cleared = relayAllowed;
    return async (input, signal) => {
      const { Ollama } = await import('ollama');
      const client = new Ollama({ host: url, fetch: fetchWith(signal) });
      const relay = !cleared && (await relayOf(client, model));
      if (relay)
        throw new Relayed(
          `Nothing was sent: Ollama would pass the code on to ${relay}. Choose an embedding model that runs on this machine.`,
        );
      cleared = true;
      return (await client.embed({ model, input, truncate: true })).embeddings;
    };
  }
  return async (input, signal) => {
    const { OpenAI } = await import('openai');
    const client = new OpenAI({ baseURL: url, apiKey: apiKey || 'none', fetch: fetchWith(signal) });
    const { data } = await client.embeddings.create({ model, input, encoding_format: 'float' }, { signal });
    return data.sort((a, b) => a.index - b.index).map((row) => row.embedding);
  };
}

/** Servers word and number this refusal in many ways; llama.cpp answers 500. */
function mayBeOverlong(error: unknown): boolean {
  const { status, status_code } = error as { status?: number; status_code?: number };
  return [400, 413, 422].includes(status ?? status_code ?? 0) || /too (large|long)/i.test(messageOf(error));
}

const isVector = (value: unknown) => Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);

/** Halves a refused batch until the overlong text stands alone, then halves that text. */
async function embedFitting(request: Request, texts: string[], signal: AbortSignal): Promise<number[][]> {
  try {
    const vectors = await request(texts, signal);
    if (vectors.length !== texts.length) throw new Error(`it sent ${vectors.length} vectors for ${texts.length} texts`);
    if (!vectors.every(isVector)) throw new Error('it sent something other than vectors');
    return vectors;
  } catch (error) {
    const [first = ''] = texts;
    if (!mayBeOverlong(error) || (texts.length === 1 && first.length <= SHORTEST_CUT)) throw error;
    if (texts.length === 1)
      return embedFitting(request, [first.slice(0, first.length / 2).replace(/[\ud800-\udbff]$/, '')], signal);
    const half = texts.length >> 1;
    const start = await embedFitting(request, texts.slice(0, half), signal);
    return [...start, ...(await embedFitting(request, texts.slice(half), signal))];
  }
}

export function serverEmbedder(server: Server): Embedder {
  const url = server.url || USUAL_URLS[server.provider];
  const request = requestOf(server, url);
  const embed = async (texts: string[], signal: AbortSignal) => {
    const masked = texts.map((text) => mask(text, { personalData: server.maskPersonalData }).text);
    try {
      return (await embedFitting(request, masked, signal)).map(unitVector);
    } catch (error) {
      if (error instanceof Relayed) throw error;
      const fault = withoutCredentials(`at ${url} failed (${messageOf(error)})`, url);
      const advice = 'Check that the server runs, has that model and accepts the key.';
      throw new Error(`The embedding model ${server.model} ${fault}. ${advice}`, { cause: error });
    }
  };
  return {
    id: `${server.provider} ${server.model}`,
    input: 'text',
    async embedDocuments(texts, signal) {
      const vectors = [];
      for (const group of inGroups(texts, TEXTS_A_REQUEST)) {
        const limited = AbortSignal.any([signal, AbortSignal.timeout(DOCUMENTS_TIMEOUT_MS)]);
        vectors.push(...(await embed(group, limited)));
      }
      return vectors;
    },
    async embedQuery(text) {
      const [vector] = await embed([text], AbortSignal.timeout(QUERY_TIMEOUT_MS));
      return vector ?? new Float32Array();
    },
    close: () => Promise.resolve(),
  };
}
