import { ModelError } from './chat-model';
import { PROVIDERS, type HttpProvider } from './providers';

const OLLAMA_PORT = '11434';

/** The address that a provider's client is given. Takes every form of `OLLAMA_HOST`, which is Ollama's default. */
export function serverUrl(provider: HttpProvider, given = ''): string {
  const { usualAddress, addedByClient, defaultPath = '' } = PROVIDERS[provider];
  const fromEnvironment = provider === 'ollama' ? process.env.OLLAMA_HOST?.replace(/^[\s"']+|[\s"']+$/g, '') : '';
  const written = given.trim() || fromEnvironment || usualAddress;
  const hasScheme = withoutQuery(written).includes('://');
  const url = parse(hasScheme ? written : `http://${written.replace(/^:(?=\d)/, '127.0.0.1:')}`, written);
  // A server listens on these; a client cannot connect to them everywhere.
  if (url.hostname === '0.0.0.0') url.hostname = '127.0.0.1';
  if (url.hostname === '[::]') url.hostname = '[::1]';
  if (!hasScheme && !/:\d+([/?]|$)/.test(written)) {
    if (provider === 'ollama') url.port = OLLAMA_PORT;
    else if (remoteHostOf(url.href)) url.protocol = 'https:';
  }
  return url.origin + (url.pathname.replace(/\/+$/, '').replace(addedByClient, '') || defaultPath) + url.search;
}

/** A query, such as Azure's `?api-version=`, is added to each request. It may hold a key, so no message shows it. */
export function withoutQuery(url: string): string {
  return url.replace(/\?.*/s, '');
}

/** Removes `/v1` from the address of a compatible API, which gives the address of the server's native API. */
export function nativeApiUrlOf(url: string): string {
  return url.replace(/\/v1(?=\?|$)/, '');
}

function parse(address: string, written: string): URL {
  if (address.includes('@')) {
    throw new ModelError('rejected', "The model's address holds a user name or password. Remove it and set a key.");
  }
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new ModelError(
    'rejected',
    `"${withoutQuery(written)}" is not a server's address. Write it like http://localhost:11434.`,
  );
}

/** Undefined for loopback. Any other name counts as remote, whatever it resolves to. */
export function remoteHostOf(url: string): string | undefined {
  const { hostname, host } = new URL(url);
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname) ? undefined : host;
}

/** Ollama passes prompts for a model of such a name on to its own servers, even if the model was never pulled. */
export function cloudHostOf(model: string): string | undefined {
  return /:(.*-)?cloud$/i.test(model.trim()) ? 'ollama.com' : undefined;
}
