import { messageOf } from '../text/errors';
import { withoutQuery } from './address';
import { ModelError, type Fault } from './chat-model';
import { connectionFault, httpFault, serverName, streamFault, type Endpoint } from './faults';
import { headersFor } from './headers';
import { ConnectionError, send } from './route';

const NO_ANSWER: Fault[] = ['unreachable', 'blocked', 'timeout'];

/**
 * One request through a provider's client, for chat or for vectors. The client gets this `fetch`, so that Stop works at
 * every stage, the server gets only the headers that are meant for it, and failures read the same with every client.
 */
export class Exchange {
  /** The address for the client, which would put its paths after a query. */
  readonly baseUrl: string;
  private failure?: ModelError;

  constructor(
    readonly endpoint: Endpoint,
    private readonly signal: AbortSignal,
  ) {
    this.baseUrl = withoutQuery(endpoint.url);
  }

  readonly fetch: typeof fetch = async (input, { method = 'GET', headers, body } = {}) => {
    const { endpoint } = this;
    const url = new URL(input instanceof Request ? input.url : input);
    url.search = [new URL(endpoint.url).search, url.search].flatMap((query) => query.slice(1) || []).join('&');
    try {
      // Each client sends JSON, as text.
      const request = { url: url.href, method, body: typeof body === 'string' ? body : undefined };
      const response = await send({ ...request, headers: headersFor(endpoint, headers) }, this.signal);
      if (!response.ok) throw httpFault(endpoint, response, await response.text());
      if (response.headers.get('content-type')?.includes('text/html')) throw this.unexpectedReplyError();
      return response;
    } catch (error) {
      throw (this.failure =
        error instanceof ModelError ? error : connectionFault(endpoint, ConnectionError.from(error)));
    }
  };

  async run<Result>(request: () => Promise<Result>): Promise<Result> {
    try {
      return await request();
    } catch {
      this.signal.throwIfAborted();
      throw this.failure ?? this.unexpectedReplyError();
    }
  }

  async *stream<Item>(items: AsyncIterable<Item>): AsyncIterable<Item> {
    try {
      yield* items;
    } catch (error) {
      this.signal.throwIfAborted();
      throw this.failure ?? (error instanceof ModelError ? error : streamFault(this.endpoint, bodyOf(error)));
    }
    // The OpenAI and Anthropic clients end an aborted stream without an error.
    this.signal.throwIfAborted();
  }

  private unexpectedReplyError(): ModelError {
    const server = serverName(this.endpoint);
    return new ModelError(
      'rejected',
      `${server} does not reply as that provider does. Check the address and provider.`,
    );
  }
}

/** The OpenAI and Anthropic clients keep the server's own error in theirs. */
function bodyOf(error: unknown): string {
  return error instanceof Error && 'error' in error && error.error ? JSON.stringify(error.error) : messageOf(error);
}

/**
 * A `catch` handler for what a compatible server need not offer, such as a list of models. It rethrows unless the
 * server answered. If something else is wrong, the chat request will report it.
 */
export function ifNotOffered(error: unknown): undefined {
  if (error instanceof ModelError && !NO_ANSWER.includes(error.fault)) return undefined;
  throw error;
}
