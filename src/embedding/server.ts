import { messageOf } from '../text/errors';
import { mask } from '../text/mask';
import { unitVector, type Embedder } from './embedder';

interface Server {
  provider: 'ollama' | 'openai';
  model: string;
  url?: string;
  apiKey?: string;
}

type Request = (input: string[], signal: AbortSignal) => Promise<number[][]>;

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

function requestOf({ provider, model, apiKey }: Server, url: string): Request {
  if (provider === 'ollama') {
    return async (input, signal) => {
      const { Ollama } = await import('ollama');
      const client = new Ollama({ host: url, fetch: fetchWith(signal) });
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

/** Halves a refused batch until the overlong text stands alone, then halves that text. */
async function embedFitting(request: Request, texts: string[], signal: AbortSignal): Promise<number[][]> {
  try {
    const vectors = await request(texts, signal);
    if (vectors.length !== texts.length) throw new Error(`it sent ${vectors.length} vectors for ${texts.length} texts`);
    return vectors;
  } catch (error) {
    const [first = ''] = texts;
    if (!mayBeOverlong(error) || (texts.length === 1 && first.length <= SHORTEST_CUT)) throw error;
    if (texts.length === 1) return embedFitting(request, [first.slice(0, first.length / 2)], signal);
    const half = texts.length >> 1;
    const start = await embedFitting(request, texts.slice(0, half), signal);
    return [...start, ...(await embedFitting(request, texts.slice(half), signal))];
  }
}

export function serverEmbedder(server: Server): Embedder {
  const url = server.url || USUAL_URLS[server.provider];
  const request = requestOf(server, url);
  const embed = async (texts: string[], signal: AbortSignal) => {
    const masked = texts.map((text) => mask(text, { personalData: false }).text);
    try {
      return (await embedFitting(request, masked, signal)).map(unitVector);
    } catch (error) {
      throw new Error(
        `The embedding model ${server.model} at ${url} failed (${messageOf(error)}). Check that the server runs and has that model.`,
        { cause: error },
      );
    }
  };
  return {
    id: `${server.provider} ${server.model}`,
    input: 'text',
    async embedDocuments(texts, signal) {
      const vectors = [];
      for (let at = 0; at < texts.length; at += TEXTS_A_REQUEST) {
        const limited = AbortSignal.any([signal, AbortSignal.timeout(DOCUMENTS_TIMEOUT_MS)]);
        vectors.push(...(await embed(texts.slice(at, at + TEXTS_A_REQUEST), limited)));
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
