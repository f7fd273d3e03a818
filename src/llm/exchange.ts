import { codeOf, messageOf } from '../text/errors';
import { ModelError } from './chat-model';
import { httpFault, serverName, streamFault, unreachable, type Endpoint } from './faults';

const DROPPED = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET', 'EAI_AGAIN'];

/**
 * One request through a provider's client. The client gets this `fetch`, so that Stop works at every stage, no redirect
 * takes the prompt to another host, and failures read the same whichever client wraps them.
 */
export class Exchange {
  private failure?: ModelError;

  constructor(
    readonly endpoint: Endpoint,
    private readonly signal: AbortSignal,
  ) {}

  readonly fetch: typeof fetch = async (input, init) => {
    let response: Response;
    try {
      response = await fetch(input, { ...init, signal: this.signal, redirect: 'manual' });
    } catch (error) {
      throw (this.failure = this.connectionFault(error));
    }
    if (!response.ok) throw (this.failure = httpFault(this.endpoint, response, await response.text()));
    if (response.headers.get('content-type')?.includes('text/html')) throw (this.failure = this.strangeReply());
    return response;
  };

  async run<Result>(request: () => Promise<Result>): Promise<Result> {
    try {
      return await request();
    } catch {
      this.signal.throwIfAborted();
      throw this.failure ?? this.strangeReply();
    }
  }

  async *stream<Item>(items: AsyncIterable<Item>): AsyncIterable<Item> {
    try {
      yield* items;
    } catch (error) {
      this.signal.throwIfAborted();
      throw this.failure ?? streamFault(this.endpoint, messageOf(error));
    }
    // The OpenAI and Anthropic clients end an aborted stream without an error.
    this.signal.throwIfAborted();
  }

  private connectionFault(error: unknown): ModelError {
    const cause = error instanceof Error && error.cause ? error.cause : error;
    const code = codeOf(cause) ?? messageOf(cause);
    const server = serverName(this.endpoint);
    if (DROPPED.includes(code)) return new ModelError('busy', `${server} dropped the connection. Ask again.`);
    if (code === 'UND_ERR_HEADERS_TIMEOUT') return new ModelError('timeout', `${server} did not answer. Ask again.`);
    return unreachable(this.endpoint, code);
  }

  private strangeReply(): ModelError {
    const server = serverName(this.endpoint);
    return new ModelError(
      'rejected',
      `${server} does not reply as that provider does. Check the address and provider.`,
    );
  }
}

/** For what a compatible server need not offer, such as a list of models: the chat request will tell what is wrong. */
export function ifNotOffered(error: unknown): undefined {
  if (error instanceof ModelError && error.fault !== 'unreachable' && error.fault !== 'timeout') return undefined;
  throw error;
}
