// How this process reaches a model server: directly, through a proxy, or by way of the editor.
import tls from 'node:tls';
import type { Dispatcher } from 'undici';
import { codeOf, messageOf } from '../text/errors';
import { hostOfProxy, proxyFor, proxyOfScheme, type ProxyVariables } from './proxy';

/** Plain data, so that another process can send it. */
export interface HttpRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: string;
}

/** Follows no redirect, which would take the text to a host that nobody agreed to. */
export type Route = (request: HttpRequest, signal: AbortSignal) => Promise<Response>;

/** A request got no response. */
export class ConnectionError extends Error {
  constructor(
    /** A system error's code, or else its words. */
    readonly reason: string,
    /** The host of the proxy that was used, if that is known. */
    readonly proxy?: string,
  ) {
    super(reason);
  }

  /** `fetch` wraps the error that says what happened, at times more than once. */
  static from(error: unknown, proxy?: string): ConnectionError {
    if (error instanceof ConnectionError) return error;
    if (error instanceof Error && error.cause) return ConnectionError.from(error.cause, proxy);
    const refusal = /^Proxy \D*\((\d+)\)/.exec(messageOf(error));
    return new ConnectionError(
      refusal ? `HTTP ${refusal[1]} from the proxy` : (codeOf(error) ?? messageOf(error)),
      proxy,
    );
  }

  get isAboutCertificate(): boolean {
    return /CERT|UNABLE_TO_VERIFY|INVALID_CA/.test(this.reason);
  }
}

/** The runtime's own `fetch`. In the extension host, VS Code has given it the editor's proxy and certificates. */
export const byRuntime: Route = ({ url, ...request }, signal) => fetch(url, { ...request, signal, redirect: 'manual' });

/** Node's own certificates and the system's. Undefined before Node 22.15, which can read only its own. */
function allCertificates(): string[] | undefined {
  const { getCACertificates: read } = tls as { getCACertificates?: (store: 'default' | 'system') => string[] };
  return read && [...read('default'), ...read('system')];
}

/** By scheme and proxy. Each keeps its connections open. */
const dispatchers = new Map<string, Dispatcher>();

/** Through the proxy that the variables name, or directly, whatever the runtime would do. */
export async function byVariables(variables: ProxyVariables, request: HttpRequest, signal: AbortSignal) {
  const { url, ...rest } = request;
  const proxy = proxyFor(url, variables) ?? '';
  const proxyHost = hostOfProxy(proxy);
  if (proxy && !(proxyHost && /^https?:/i.test(proxy))) {
    throw new ConnectionError('the proxy that is set is no http:// or https:// address');
  }
  const undici = await import('undici');
  try {
    const dispatcherKey = `${new URL(url).protocol} ${proxy}`;
    const dispatcher =
      dispatchers.get(dispatcherKey) ??
      agentFor(undici, proxy, /https:/i.test(dispatcherKey) ? allCertificates() : undefined);
    dispatchers.set(dispatcherKey, dispatcher);
    const { body, status, headers } = await undici.fetch(url, { ...rest, signal, dispatcher, redirect: 'manual' });
    // Outside a tunnel, a proxy's refusal comes as if from the server. A server that refuses a key does so in JSON.
    if (proxy && url.startsWith('http:') && status === 403 && !headers.get('content-type')?.includes('json')) {
      await body?.cancel();
      throw new ConnectionError('HTTP 403', proxyHost);
    }
    return new Response(body as ReadableStream | null, { status, headers: [...headers] });
  } catch (error) {
    throw ConnectionError.from(error, proxyHost);
  }
}

function agentFor({ Agent, Pool, ProxyAgent }: typeof import('undici'), proxy: string, ca?: string[]): Dispatcher {
  if (!proxy) return new Agent({ connect: { ca } });
  return new ProxyAgent({
    uri: proxy,
    requestTls: { ca },
    proxyTls: { ca },
    // Most proxies open tunnels only for HTTPS.
    proxyTunnel: false,
    // Where a proxy hangs up on the request for a tunnel, undici would ask again without pause or end.
    clientFactory(origin, options) {
      const pool = new Pool(origin, options);
      const connect = pool.connect.bind(pool);
      return Object.assign(pool, {
        connect: (tunnel: Dispatcher.ConnectOptions) =>
          connect(tunnel).catch((error: unknown) => {
            throw codeOf(error) === 'UND_ERR_SOCKET' ? new Error('the proxy hung up') : error;
          }),
      });
    },
  });
}

/**
 * Without a proxy, the runtime's `fetch` is tried first, since undici and the system's certificates take time to load.
 */
export const byEnvironment: Route = async (request, signal) => {
  if (proxyOfScheme(new URL(request.url), process.env)) return byVariables(process.env, request, signal);
  return byRuntime(request, signal).catch((error: unknown) => {
    if (!ConnectionError.from(error).isAboutCertificate) throw error;
    return byVariables(process.env, request, signal);
  });
};

let chosen = byEnvironment;

/** For a composition root, before its first request. */
export function useRoute(route: Route): void {
  chosen = route;
}

/** Every request to a model server goes through here. */
export const send: Route = (request, signal) => chosen(request, signal);
