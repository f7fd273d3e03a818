import { cloudHostOf, serverUrl, withoutQuery } from '../llm/address';
import { ModelError } from '../llm/chat-model';
import { Refusal, type Endpoint } from '../llm/faults';
import * as ollama from '../llm/ollama';
import * as openai from '../llm/openai';
import { lookUp, PATIENCE } from '../llm/patience';
import { inGroups } from '../text/groups';
import { messageOf } from '../text/errors';
import { mask } from '../text/mask';
import { unitVector, type Embedder } from './embedder';

interface Server {
  provider: 'ollama' | 'openai';
  model: string;
  url?: string;
  apiKey?: string;
  keyVariable?: string;
  relayAllowed?: boolean;
  maskPersonalData?: boolean;
}

/** Gives a failure that one of the texts may have caused, and throws any other. */
type Request = (texts: string[]) => Promise<number[][] | Error>;

class Relayed extends Error {}

/** Long enough for a cold model to load, and for a limit by the minute to pass. */
const FOR_DOCUMENTS = { ...PATIENCE, lookup: 180_000, longestRetryAfter: 60_000 };
/** A search goes on with keywords rather than wait. */
const FOR_A_QUERY = { ...PATIENCE, lookup: 10_000, retries: 1, longestRetryAfter: 1000 };
const TEXTS_A_REQUEST = 32;
const SHORTEST_CUT = 64;
/** A server that fails on this too is at fault itself. */
const HARMLESS_TEXT = 'A short and plain sentence.';

/** Servers word and number this refusal in many ways; llama.cpp answers 500. */
function mayBeOverlong(error: unknown): boolean {
  if (!(error instanceof Refusal) || error.fault === 'key') return false;
  return error.fault === 'overflow' || [400, 422].includes(error.status) || /too (large|long)/i.test(error.body);
}

/** Ollama answers 500 for a text whose vector holds NaN, which a gateway may pass on as 502. */
function mayLieInText(error: unknown): error is Refusal {
  return mayBeOverlong(error) || (error instanceof Refusal && [500, 502].includes(error.status));
}

const isVector = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);

async function vectorsFrom(endpoint: Endpoint, texts: string[], signal: AbortSignal): ReturnType<Request> {
  try {
    const vectors = await (endpoint.provider === 'ollama' ? ollama : openai).embed(endpoint, texts, signal);
    if (vectors.length !== texts.length)
      return new Error(`It sent ${vectors.length} vectors for ${texts.length} texts.`);
    return vectors.every(isVector) ? vectors : new Error('It sent something other than vectors.');
  } catch (error) {
    if (mayLieInText(error)) return error;
    throw error;
  }
}

/** Halves a refused batch until the text at fault stands alone. That one is halved if it may be too long. */
async function embedEach(request: Request, texts: string[]): Promise<(number[] | Error)[]> {
  const outcome = await request(texts);
  if (!(outcome instanceof Error)) return outcome;
  if (texts.length > 1) {
    const half = texts.length >> 1;
    return [...(await embedEach(request, texts.slice(0, half))), ...(await embedEach(request, texts.slice(half)))];
  }
  const [text = ''] = texts;
  if (mayBeOverlong(outcome) && text.length > SHORTEST_CUT) {
    return embedEach(request, [text.slice(0, text.length / 2).replace(/[\ud800-\udbff]$/, '')]);
  }
  // A text is given up only if it fails again, just after the server has embedded another.
  if ((await request([HARMLESS_TEXT])) instanceof Error) throw outcome;
  const again = await request(texts);
  return again instanceof Error ? [again] : again;
}

/** Ollama passes the requests for some models on to its own servers, which a local address does not show. */
async function refuseRelay(endpoint: Endpoint, signal: AbortSignal): Promise<void> {
  const relay = cloudHostOf(endpoint.model) ?? (await ollama.relayHostOf(endpoint, signal));
  if (!relay) return;
  throw new Relayed(
    `Nothing was sent: Ollama would pass the code on to ${relay}. Choose an embedding model that runs on this machine.`,
  );
}

/** The advice in a server's refusal is about chat, so only the server's own words are kept of one that a text caused. */
const reasonOf = (error: unknown) => (mayLieInText(error) ? error.said : messageOf(error).replace(/\.$/, ''));

export function serverEmbedder(server: Server): Embedder {
  const { provider, model, apiKey, keyVariable } = server;
  const endpoint = { provider, model, apiKey, url: serverUrl(provider, server.url) };
  let cleared = server.relayAllowed || provider !== 'ollama';

  function explained(error: unknown): Error {
    if (error instanceof Relayed) return error;
    if (error instanceof ModelError && !mayLieInText(error)) {
      const hint = error.fault === 'key' && keyVariable ? ` It is read from ${keyVariable}.` : '';
      return new Error(`The embedding model ${model} failed. ${error.message}${hint}`, { cause: error });
    }
    const fault = `The embedding model ${model} at ${withoutQuery(endpoint.url)} failed (${reasonOf(error)}).`;
    return new Error(`${fault} Check that the model embeds, and see the server's log.`, { cause: error });
  }

  async function embed(texts: string[], signal: AbortSignal, patience: typeof PATIENCE) {
    const patiently = <Result>(work: (limited: AbortSignal) => Promise<Result>) =>
      lookUp('Its server', work, signal, patience);
    const masked = texts.map((text) => mask(text, { personalData: server.maskPersonalData }).text);
    try {
      if (!cleared) await patiently((limited) => refuseRelay(endpoint, limited));
      cleared = true;
      const outcomes = await embedEach((some) => patiently((limited) => vectorsFrom(endpoint, some, limited)), masked);
      return outcomes.map((outcome) => (outcome instanceof Error ? new Error(reasonOf(outcome)) : unitVector(outcome)));
    } catch (error) {
      throw explained(error);
    }
  }

  return {
    id: `${provider} ${model}`,
    input: 'text',
    isServer: true,
    async embedDocuments(texts, signal) {
      const vectors = [];
      for (const group of inGroups(texts, TEXTS_A_REQUEST))
        vectors.push(...(await embed(group, signal, FOR_DOCUMENTS)));
      return vectors;
    },
    async embedQuery(text) {
      const [vector] = await embed([text], AbortSignal.timeout(FOR_A_QUERY.lookup), FOR_A_QUERY);
      if (vector instanceof Error) throw explained(vector);
      return vector ?? new Float32Array();
    },
    close: () => Promise.resolve(),
  };
}
