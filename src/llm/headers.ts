import { ModelError } from './chat-model';
import type { Endpoint } from './faults';
import { isProviderAddress } from './keys';
import { PROVIDERS } from './providers';

/**
 * A placeholder for the clients, which without a key refuse to start or look for one themselves. It never leaves the
 * process.
 */
export const STAND_IN_KEY = 'codecite-stand-in-key';

/**
 * The headers that every server gets. A client adds others from environment variables, such as OPENAI_ORG_ID and
 * ANTHROPIC_CUSTOM_HEADERS, whatever the address.
 */
const NEEDED = ['accept', 'content-type'];

/** Returns those of a client's headers that this server may be sent, plus the server's own key. */
export function headersFor(
  { provider, url, apiKey }: Endpoint,
  clientHeaders: RequestInit['headers'],
): Record<string, string> {
  const isOwnServer = isProviderAddress(provider, url);
  const needed = [...NEEDED, ...(PROVIDERS[provider].neededHeaders ?? [])];
  const kept = [...new Headers(clientHeaders)].filter(
    ([name, value]) => (isOwnServer || needed.includes(name)) && !value.includes(STAND_IN_KEY),
  );
  return { 'user-agent': 'Codecite', ...(apiKey && keyHeaders(provider, url, apiKey)), ...Object.fromEntries(kept) };
}

function keyHeaders(provider: Endpoint['provider'], url: string, key: string): Record<string, string> {
  // `fetch` would refuse it, and quote it in the error.
  if (/[^ -~]/.test(key)) {
    throw new ModelError('key', 'The API key holds a line break or another stray character. Set it again.');
  }
  const { keyHeader } = PROVIDERS[provider];
  return {
    authorization: `Bearer ${key}`,
    ...(keyHeader && { [keyHeader]: key }),
    // Azure's versioned addresses have a header of their own.
    ...(new URL(url).searchParams.has('api-version') && { 'api-key': key }),
  };
}
