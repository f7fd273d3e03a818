import { remoteHostOf, type HttpProvider } from './address';
import { ModelError, type Fault } from './chat-model';

export interface Endpoint {
  provider: HttpProvider;
  url: string;
  apiKey?: string;
  /** Empty while models are listed. */
  model: string;
  window?: number;
}

const OVERFLOW =
  /context[_ ](length|size|window)|exceed_context|prompt is too long|input (length|is too long)|too many (input )?tokens/i;
const NO_CREDIT = /insufficient_quota|credit balance/i;
const OVERLOAD = /overloaded|rate_limit/i;
const LONGEST_DETAIL = 300;

export function serverName({ provider, url }: Endpoint): string {
  return `${provider === 'ollama' ? 'Ollama' : 'The server'} at ${url}`;
}

export function unreachable(endpoint: Endpoint, cause: string): ModelError {
  const message =
    endpoint.provider === 'ollama' && !remoteHostOf(endpoint.url)
      ? `Ollama is not running at ${endpoint.url}. Start it with "ollama serve", then ask again.`
      : `${serverName(endpoint)} cannot be reached (${cause}). Check the address and that the server is running.`;
  return new ModelError('unreachable', message);
}

export function missingModel(endpoint: Endpoint): ModelError {
  const { provider, model } = endpoint;
  const next = provider === 'ollama' ? `Run "ollama pull ${model}", or choose` : 'Choose';
  return new ModelError('missingModel', `${serverName(endpoint)} has no model "${model}". ${next} another model.`);
}

export function httpFault(endpoint: Endpoint, { status, headers }: Response, body: string): ModelError {
  const server = serverName(endpoint);
  const detail = detailOf(endpoint, body);
  const said = `HTTP ${status}${detail && `: ${detail}`}`;
  const fault = (kind: Fault, message: string) => new ModelError(kind, message, retryAfterMs(headers));
  if (status < 400) {
    const target = headers.get('location')?.split('?')[0] ?? 'another address';
    return fault('rejected', `${server} redirects to ${target}. If you trust that address, use it as the model's URL.`);
  }
  if (status === 401 || status === 403) {
    if (endpoint.provider === 'ollama') {
      return fault('rejected', `${server} refused access (${said}). For a cloud model, run "ollama signin".`);
    }
    return fault(
      'key',
      `${server} ${endpoint.apiKey ? 'refused the' : 'needs an'} API key (${said}). Set a valid key.`,
    );
  }
  if (status === 404) {
    if (!endpoint.model || !/model/i.test(detail)) {
      return fault('rejected', `${server} does not know this request (${said}). Check the address and the provider.`);
    }
    return missingModel(endpoint);
  }
  if (status === 402 || NO_CREDIT.test(body)) {
    return fault('rejected', `${server} says that the account's quota is used up (${said}). Check its billing.`);
  }
  if (status === 429) return fault('busy', `${server} is limiting requests (${said}). Wait a little and ask again.`);
  if (status === 413 || OVERFLOW.test(body)) return overflow(endpoint, said);
  if (status === 408 || status >= 500) return fault('busy', `${server} failed (${said}). Ask again, or see its log.`);
  return fault('rejected', `${server} rejected the request (${said}). Check the model, or choose another.`);
}

/** For a failure after the server has answered 200. */
export function streamFault(endpoint: Endpoint, message: string): ModelError {
  const detail = detailOf(endpoint, message);
  if (OVERFLOW.test(message)) return overflow(endpoint, detail);
  const fault = OVERLOAD.test(message) ? 'busy' : 'broken';
  return new ModelError(fault, `${serverName(endpoint)} broke off its reply (${detail}). Ask again.`);
}

function overflow({ model }: Endpoint, said: string): ModelError {
  return new ModelError('overflow', `The prompt is too long for ${model} (${said}). Set its context window.`);
}

/** The server's own words, short, and without the key, which some servers repeat. */
function detailOf({ apiKey }: Endpoint, body: string): string {
  const words = /^\s*</.test(body) ? '' : messageIn(body);
  const safe = apiKey ? words.replaceAll(apiKey, '[key]') : words;
  return safe.replace(/\s+/g, ' ').trim().slice(0, LONGEST_DETAIL).replace(/\.$/, '');
}

function messageIn(body: string): string {
  try {
    const parsed = JSON.parse(body) as { error?: string | { message?: unknown }; message?: unknown };
    const message = typeof parsed.error === 'string' ? parsed.error : (parsed.error?.message ?? parsed.message);
    return typeof message === 'string' ? message : body;
  } catch {
    return body;
  }
}

function retryAfterMs(headers: Headers): number | undefined {
  const after = headers.get('retry-after') ?? '';
  const readings = [
    parseFloat(headers.get('retry-after-ms') ?? ''),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
  ];
  const ms = readings.find(Number.isFinite);
  return ms === undefined ? undefined : Math.max(0, ms);
}
