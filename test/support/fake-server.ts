import { EventEmitter, once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

/** What a fake model does with one chat request. A string is a whole, ordinary reply. */
export interface Reply {
  /** A string streams word by word; an array, chunk by chunk. A promise among the chunks is waited for. */
  text?: string | (string | Promise<unknown>)[];
  reasoning?: string;
  toolCalls?: { name: string; arguments: object }[];
  /**
   * After the text. `stop` (the default) and `length` end properly; `error` sends the protocol's error; `close` ends
   * the response without a last message; `reset` drops the connection; `hang` keeps it open until the client leaves.
   */
  end?: 'stop' | 'length' | 'error' | 'close' | 'reset' | 'hang';
  /** The reason that a proper end gives, in the server's own word. */
  finish?: string;
  /** Written after the text as it is, in place of the protocol's end. */
  raw?: string;
  /** An HTTP error instead of a stream. */
  status?: number;
  error?: string;
  /** The `type` and `code` of the error, in the protocols that have them. */
  code?: string | number;
  headers?: Record<string, string>;
  /** Never answers, not even with headers. */
  silent?: boolean;
}

export interface Received {
  path: string;
  /** Of the address, without the question mark. */
  query: string;
  headers: http.IncomingHttpHeaders;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests look into JSON of three protocols
  body: any;
  /** The text of the system prompt and all messages. */
  prompt: string;
  /** Resolves when the response is over, as when the client has hung up. */
  closed: Promise<unknown>;
}

export type Script = string | Reply | ((request: Received) => string | Reply);

export interface Protocol {
  chatPath: string;
  /** A gateway in front of the server refuses every request without this bearer token. */
  token?: string;
  contentType: string;
  errorBody(reply: Reply): object;
  /** An error that the server gives by itself, such as for an unknown model. */
  refuse(request: Received): Reply | undefined;
  opening(reply: Reply, request: Received): string;
  chunk(text: string, request: Received): string;
  closing(reply: Reply, request: Received): string;
  streamError(reply: Reply): string;
  /** Answers any other path; false for a 404. */
  route(request: Received, response: http.ServerResponse): boolean;
}

export function sendJson(response: http.ServerResponse, body: unknown, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
  return true;
}

/** A model server on a free loopback port. */
export async function startFake(protocol: Protocol) {
  const requests: Received[] = [];
  const chats: Received[] = [];
  const adviceRequests: Received[] = [];
  let advice: Script = 'SEARCH: none';
  const pages: Record<string, object> = {};
  const arrivals = new EventEmitter();
  let scripts: Script[] = ['The fake model has no script.'];

  /** Requests for search advice have a script of their own, so that they never take the place of an answer. */
  function scriptFor(request: Received) {
    const asksAdvice = request.prompt.startsWith('You help to search');
    (asksAdvice ? adviceRequests : chats).push(request);
    arrivals.emit('chat');
    return protocol.refuse(request) ?? (asksAdvice ? advice : scripts.length > 1 ? scripts.shift()! : scripts[0]);
  }

  async function chat(request: Received, response: http.ServerResponse) {
    const script = scriptFor(request);
    const chosen = typeof script === 'function' ? script(request) : script;
    const reply = typeof chosen === 'string' ? { text: chosen } : chosen;
    if (reply.silent) return;
    if (reply.status) return sendJson(response, protocol.errorBody(reply), reply.status, reply.headers);
    const write = (data: string) => new Promise((resolve) => response.write(data, resolve));
    response.writeHead(200, { 'content-type': protocol.contentType });
    await write(protocol.opening(reply, request));
    for (const chunk of typeof reply.text === 'string' ? reply.text.split(/(?<= )/) : (reply.text ?? [])) {
      await (typeof chunk === 'string' ? write(protocol.chunk(chunk, request)) : chunk);
    }
    if (reply.raw) response.end(reply.raw);
    else if (reply.end === 'reset') response.socket?.end();
    else if (reply.end === 'close') response.end();
    else if (reply.end === 'error') response.end(protocol.streamError(reply));
    else if (reply.end !== 'hang') response.end(protocol.closing(reply, request));
  }

  const server = http.createServer((incoming, response) => {
    const parts: Buffer[] = [];
    incoming.on('data', (part) => parts.push(part));
    incoming.on('end', () => {
      const body = parts.length ? JSON.parse(Buffer.concat(parts).toString()) : undefined;
      const prompt = [body?.system, ...(body?.messages ?? []).map((m: { content: string }) => m.content)]
        .filter(Boolean)
        .join('\n');
      const closed = once(response, 'close');
      const [path, query = ''] = incoming.url!.split('?');
      const request = { path, query, headers: incoming.headers, body, prompt, closed };
      requests.push(request);
      const page = pages[path];
      if (protocol.token && incoming.headers.authorization !== `Bearer ${protocol.token}`) {
        sendJson(response, { error: 'unauthorized' }, 401);
      } else if (page) sendJson(response, page);
      else if (request.path === protocol.chatPath) void chat(request, response);
      else if (!protocol.route(request, response)) response.writeHead(404).end('404 page not found');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Every request, and those of them that were chats. */
    requests,
    chats,
    /** The requests for search advice, which are not among `chats`. */
    adviceRequests,
    advise(script: Script) {
      advice = script;
    },
    /** Further JSON that it serves, by path. */
    pages,
    /** Sets the replies to the next chats, in order. The last one repeats. */
    reply(...next: Script[]) {
      scripts = next;
    },
    /** Waits for the chat request of this number, counted from 1. */
    async chat(number: number) {
      while (chats.length < number) await once(arrivals, 'chat');
      return chats[number - 1];
    },
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

export type FakeServer = Awaited<ReturnType<typeof startFake>>;
