import { cloudHostOf, remoteHostOf, serverUrl } from './address';
import { serverName } from './faults';
import { relayHostOf } from './ollama';
import { lookUp, RETRY_POLICY } from './retries';

/**
 * Where the requests for a chat or embedding model end up. Only a server on this machine is asked, and only about its
 * models; if it cannot tell, this throws a `ModelError`.
 */
export async function destinationOf(choice: {
  provider: 'ollama' | 'openai';
  url?: string;
  model: string;
  apiKey?: string;
}) {
  const endpoint = { ...choice, url: serverUrl(choice.provider, choice.url) };
  let remoteHost = cloudHostOf(choice.model) ?? remoteHostOf(endpoint.url);
  if (!remoteHost) {
    const ask = (signal: AbortSignal) => relayHostOf(endpoint, signal);
    remoteHost = await lookUp(serverName(endpoint), ask, new AbortController().signal, RETRY_POLICY);
  }
  return { url: endpoint.url, remoteHost };
}
