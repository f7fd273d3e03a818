import { cloudHostOf, serverUrl, withoutQuery } from '../llm/address';
import { ModelError } from '../llm/chat-model';
import { ServerError, type Endpoint } from '../llm/faults';
import * as ollama from '../llm/ollama';
import * as openai from '../llm/openai';
import { lookUp, RETRY_POLICY } from '../llm/retries';
import { inGroups } from '../text/groups';
import { messageOf } from '../text/errors';
import { mask, type Masking } from '../text/mask';
import { unitVector, type Embedder } from './embedder';
import { embedEach, isLikelyFromText, isPossiblyFromText, type Request } from './failing-texts';

interface Server {
  provider: 'ollama' | 'openai';
  model: string;
  url?: string;
  apiKey?: string;
  keyVariable?: string;
  relayAllowed?: boolean;
  masking?: Masking;
}

class RelayNotAllowed extends Error {}

/** Long enough for a cold model to load, and for a per-minute rate limit to reset. */
const FOR_DOCUMENTS = { ...RETRY_POLICY, lookup: 180_000, longestRetryAfter: 60_000 };
/** A search goes on with keywords rather than wait. */
const FOR_A_QUERY = { ...RETRY_POLICY, lookup: 10_000, retries: 1, longestRetryAfter: 1000 };
const TEXTS_PER_REQUEST = 32;

const isVector = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);

async function vectorsFrom(endpoint: Endpoint, texts: string[], signal: AbortSignal): ReturnType<Request> {
  try {
    const vectors = await (endpoint.provider === 'ollama' ? ollama : openai).embed(endpoint, texts, signal);
    if (vectors.length !== texts.length)
      return new Error(`It sent ${vectors.length} vectors for ${texts.length} texts.`);
    return vectors.every(isVector) ? vectors : new Error('It sent something other than vectors.');
  } catch (error) {
    if (isLikelyFromText(error)) return error;
    throw error;
  }
}

/** Ollama passes the requests for some models on to its own servers, which a local address does not show. */
async function refuseRelay(endpoint: Endpoint, signal: AbortSignal): Promise<void> {
  const relay = cloudHostOf(endpoint.model) ?? (await ollama.relayHostOf(endpoint, signal));
  if (!relay) return;
  throw new RelayNotAllowed(
    `Nothing was sent: Ollama would pass the code on to ${relay}. Choose an embedding model that runs on this machine.`,
  );
}

/** Keeps only the server's own words of a refusal that a text caused, since the advice in a `ServerError` is about chat. */
const reasonOf = (error: unknown) => (error instanceof ServerError ? error.said : messageOf(error).replace(/\.$/, ''));

export function serverEmbedder(server: Server): Embedder {
  const { provider, model, apiKey, keyVariable } = server;
  const endpoint = { provider, model, apiKey, url: serverUrl(provider, server.url) };
  let isRelayChecked = server.relayAllowed || provider !== 'ollama';

  function explained(error: unknown): Error {
    if (error instanceof RelayNotAllowed) return error;
    if (error instanceof ModelError && !isLikelyFromText(error)) {
      const hint = error.fault === 'key' && keyVariable ? ` It is read from ${keyVariable}.` : '';
      return new Error(`The embedding model ${model} failed. ${error.message}${hint}`, { cause: error });
    }
    const fault = `The embedding model ${model} at ${withoutQuery(endpoint.url)} failed (${reasonOf(error)}).`;
    return new Error(`${fault} Check that the model embeds, and see the server's log.`, { cause: error });
  }

  async function embed(texts: string[], signal: AbortSignal, retryPolicy: typeof RETRY_POLICY) {
    const withRetries = <Result>(work: (limited: AbortSignal) => Promise<Result>) =>
      lookUp('Its server', work, signal, retryPolicy);
    const request: Request = (some) =>
      withRetries((limited) => vectorsFrom(endpoint, some, limited)).catch((error: unknown) => {
        if (isPossiblyFromText(error)) return error;
        throw error;
      });
    const masked = texts.map((text) => mask(text, server.masking).text);
    try {
      if (!isRelayChecked) await withRetries((limited) => refuseRelay(endpoint, limited));
      isRelayChecked = true;
      const outcomes = await embedEach(request, masked);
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
      for (const group of inGroups(texts, TEXTS_PER_REQUEST))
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
