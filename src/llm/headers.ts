import { ModelError } from './chat-model';
import type { Endpoint } from './faults';
import { isHome } from './keys';
import { PROVIDERS } from './providers';

/** Given no key, a client refuses to start or looks for one of its own. This one never leaves the process. */
export const STAND_IN_KEY = 'codecite-stand-in-key';

/** A client adds others from its variables, such as OPENAI_ORG_ID and ANTHROPIC_CUSTOM_HEADERS, for any address. */
const NEEDED = ['accept', 'content-type'];

/** What a server is sent of the headers that a client has made, with the server's own key. */
export function headersFor({ provider, url, apiKey }: Endpoint, made: RequestInit['headers']): Record<string, string> {
  const home = isHome(provider, url);
  const needed = [...NEEDED, ...(PROVIDERS[provider].neededHeaders ?? [])];
  const kept = [...new Headers(made)].filter(
    ([name, value]) => (home || needed.includes(name)) && !value.includes(STAND_IN_KEY),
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
