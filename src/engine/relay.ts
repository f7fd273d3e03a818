// VS Code applies its proxy and the system's certificates only inside the extension host, so the engine has its
// parent send the requests to an embedding server.
import {
  CancellationTokenSource,
  RequestType,
  type CancellationToken,
  type MessageConnection,
} from 'vscode-jsonrpc/node';
import { remoteHostOf } from '../llm/address';
import { byEnvironment, ConnectionError, send, type HttpRequest, type Route } from '../llm/route';

type Outcome = { status: number; headers: [string, string][]; body: string } | { reason: string; proxy?: string };

const SEND = new RequestType<HttpRequest, Outcome, void>('send');

/** Runs `work` with a token that is cancelled when the signal is aborted. */
export async function withToken<Result>(
  signal: AbortSignal | undefined,
  work: (token: CancellationToken) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const source = new CancellationTokenSource();
  const cancel = () => source.cancel();
  signal?.addEventListener('abort', cancel);
  try {
    return await work(source.token);
  } finally {
    signal?.removeEventListener('abort', cancel);
    signal?.throwIfAborted();
  }
}

export function signalOf(token: CancellationToken): AbortSignal {
  const cancelled = new AbortController();
  token.onCancellationRequested(() => cancelled.abort());
  if (token.isCancellationRequested) cancelled.abort();
  return cancelled.signal;
}

/** The parent's side: it sends the engine's HTTP requests. */
export function sendForChild(connection: MessageConnection): void {
  const gone = new AbortController();
  connection.onDispose(() => gone.abort());
  connection.onRequest(SEND, async (request, token): Promise<Outcome> => {
    try {
      const response = await send(request, AbortSignal.any([signalOf(token), gone.signal]));
      return { status: response.status, headers: [...response.headers], body: await response.text() };
    } catch (error) {
      const { reason, proxy } = ConnectionError.from(error);
      return { reason, proxy };
    }
  });
}

/** The engine's side. Plain HTTP on this machine needs neither proxy nor certificate, so it is sent directly. */
export function byParent(connection: MessageConnection): Route {
  return async (request, signal) => {
    if (request.url.startsWith('http:') && !remoteHostOf(request.url)) return byEnvironment(request, signal);
    const outcome = await withToken(signal, (token) => connection.sendRequest(SEND, request, token));
    if ('reason' in outcome) throw new ConnectionError(outcome.reason, outcome.proxy);
    return new Response(outcome.body || null, outcome);
  };
}
