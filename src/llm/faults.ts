import { withoutCredentials } from '../text/credentials';
import { cloudHostOf, remoteHostOf, withoutQuery } from './address';
import { ModelError, type Fault } from './chat-model';
import type { HttpProvider } from './providers';
import type { ConnectionError } from './route';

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
const OVERLOAD = /overloaded|rate[_ ]limit|too many requests/i;
const BAD_KEY =
  /\b(invalid|incorrect|missing|wrong|bad|no|valid)[_ ](\w+ ){0,2}(api[-_ ]?key|authorization)|api[-_ ]?key[_ ](\w+ ){0,2}(not[_ ](valid|found)|invalid|expired|missing|required|incorrect)/i;
const NO_SUCH_MODEL = /model.*(not[_ ]found|not exist)|(no such|unknown|invalid) model|"model: /i;
const DROPPED = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET', 'EAI_AGAIN'];
const LONGEST_DETAIL = 300;

/** An error that a server has answered with. */
export class ServerError extends ModelError {
  /** 200 for an error inside a stream that names no status of its own. */
  readonly status: number;
  /** The raw response body. It may hold a key, so it must never be shown. */
  readonly body: string;
  /** The status and the server's own words, fit to be shown. */
  readonly said: string;

  constructor([fault, message]: Diagnosis, { status, body, said }: ErrorResponse, retryAfterMs?: number) {
    super(fault, message, retryAfterMs);
    this.status = status;
    this.body = body;
    this.said = said;
  }
}

type ErrorResponse = Pick<ServerError, 'status' | 'body' | 'said'>;
type Diagnosis = [Fault, message: string];

export function serverName({ provider, url }: Endpoint): string {
  return `${provider === 'ollama' ? 'Ollama' : 'The server'} at ${withoutQuery(url)}`;
}

export function connectionFault(
  endpoint: Endpoint,
  { reason, proxy, isAboutCertificate }: ConnectionError,
): ModelError {
  const server = serverName(endpoint);
  if (isAboutCertificate) {
    const next = /EXPIRED|NOT_YET_VALID|ALTNAME/.test(reason)
      ? 'It is out of date or made for another name: check the address, or have it renewed.'
      : "If you trust it, name its authority's PEM file in NODE_EXTRA_CA_CERTS.";
    return new ModelError('blocked', `${server} has a certificate that is not trusted (${reason}). ${next}`);
  }
  if (DROPPED.includes(reason)) return new ModelError('busy', `${server} dropped the connection. Ask again.`);
  if (reason === 'UND_ERR_HEADERS_TIMEOUT') return new ModelError('timeout', `${server} did not answer. Ask again.`);
  if (proxy || /\bproxy\b/.test(reason)) {
    const fault = `${server} cannot be reached through the proxy${proxy ? ` at ${proxy}` : ''} (${reason}).`;
    const next = "Check HTTPS_PROXY and HTTP_PROXY, or VS Code's http.proxy; or name the server in NO_PROXY.";
    return new ModelError('blocked', `${fault} ${next}`);
  }
  if (reason.startsWith('ERR_SSL')) {
    return new ModelError('blocked', `${server} made no secure connection (${reason}). Check whether it is http://.`);
  }
  const message =
    endpoint.provider === 'ollama' && !remoteHostOf(endpoint.url) && reason === 'ECONNREFUSED'
      ? `Ollama is not running at ${withoutQuery(endpoint.url)}. Start it with "ollama serve", then ask again.`
      : `${server} cannot be reached (${reason}). Check the address and that the server is running.`;
  return new ModelError('unreachable', message);
}

export function noSuchModel(endpoint: Endpoint, said?: string): Diagnosis {
  const { provider, model } = endpoint;
  const next = provider === 'ollama' ? `Run "ollama pull ${model}", or choose` : 'Choose';
  const fault = `${serverName(endpoint)} has no model "${model}"${said ? ` (${said})` : ''}.`;
  return ['missingModel', `${fault} ${next} another model.`];
}

export function httpFault(endpoint: Endpoint, { status, headers }: Pick<Response, 'status' | 'headers'>, body: string) {
  if (status < 400) {
    const target = withoutQuery(headers.get('location') ?? 'another address');
    const next = "If you trust that address, use it as the model's URL.";
    return new ModelError('rejected', `${serverName(endpoint)} redirects to ${target}. ${next}`);
  }
  const detail = detailOf(endpoint, body);
  const response = { status, body, said: `HTTP ${status}${detail && `: ${detail}`}` };
  return new ServerError(diagnose(endpoint, response), response, retryAfterMs(headers));
}

function diagnose(endpoint: Endpoint, { status, body, said }: ErrorResponse): Diagnosis {
  const { provider, model, apiKey } = endpoint;
  const server = serverName(endpoint);
  if (status === 401 || status === 403 || (status === 400 && BAD_KEY.test(body))) {
    if (provider === 'ollama' && !remoteHostOf(endpoint.url) && (cloudHostOf(model) || /signin|cloud/i.test(body))) {
      return ['rejected', `${server} refused access (${said}). For a cloud model, run "ollama signin".`];
    }
    return ['key', `${server} ${apiKey ? 'refused the' : 'needs an'} API key (${said}). Set a valid key.`];
  }
  if (status === 404) {
    if (model && NO_SUCH_MODEL.test(body)) return noSuchModel(endpoint, said);
    const next = model && /model/i.test(said) ? 'Choose another model.' : 'Check the address and the provider.';
    return ['rejected', `${server} does not know this request (${said}). ${next}`];
  }
  if (status === 407) {
    return ['blocked', `The proxy wants a user name and a password (${said}). Put them in the proxy's address.`];
  }
  if (status === 402 || NO_CREDIT.test(body)) {
    return ['rejected', `${server} says that the account's quota is used up (${said}). Check its billing.`];
  }
  if (status === 429) return ['busy', `${server} is limiting requests (${said}). Wait a little and ask again.`];
  if (status === 413 || OVERFLOW.test(body)) return overflow(endpoint, said);
  if (status === 408 || status >= 500) return ['busy', `${server} failed (${said}). Ask again, or see its log.`];
  return ['rejected', `${server} rejected the request (${said}). Check the model, or choose another.`];
}

/** For a failure after the server has answered 200. A gateway such as OpenRouter gives the real status inside it. */
export function streamFault(endpoint: Endpoint, body: string): ModelError {
  const status = Number(/"(?:code|status|status_code)":\s*"?([45]\d\d)\b/.exec(body)?.[1]);
  if (status) return httpFault(endpoint, { status, headers: new Headers() }, body);
  const said = detailOf(endpoint, body);
  const brokenOff = `${serverName(endpoint)} broke off its reply (${said}). Ask again.`;
  const diagnosis: Diagnosis = OVERFLOW.test(body)
    ? overflow(endpoint, said)
    : [OVERLOAD.test(body) ? 'busy' : 'broken', brokenOff];
  return new ServerError(diagnosis, { status: 200, body, said });
}

function overflow({ model }: Endpoint, said: string): Diagnosis {
  return ['overflow', `The prompt is too long for ${model} (${said}). Set its context window.`];
}

/** The server's own words, short, and without the key or the address's query, which some servers repeat. */
function detailOf({ apiKey, url }: Endpoint, body: string): string {
  const words = /^\s*</.test(body) ? '' : messageIn(body);
  const secretPart = url.replace(/(?<=[?&])api-version=[^&]*&?/, '');
  const safe = withoutCredentials(apiKey ? words.replaceAll(apiKey, '[key]') : words, secretPart);
  return safe.replace(/\s+/g, ' ').trim().slice(0, LONGEST_DETAIL).replace(/\.$/, '');
}

interface ErrorBody {
  error?: string | { message?: unknown };
  message?: unknown;
  detail?: unknown;
}

function messageIn(body: string): string {
  try {
    // Gemini puts its error in a list.
    const [{ error, message, detail } = {}] = [JSON.parse(body) as ErrorBody | ErrorBody[]].flat();
    const words = typeof error === 'string' ? error : (error?.message ?? message ?? detail);
    return typeof words === 'string' ? words : body;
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
