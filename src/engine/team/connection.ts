import type * as z from 'zod/mini';
import { remoteHostOf } from '../../llm/address';
import { ConnectionError, send } from '../../llm/route';
import type { REPLIES } from './replies';

export interface TeamServer {
  /** As `teamUrlOf` gives it. */
  url: string;
  token?: string;
}

export type RouteName = keyof typeof REPLIES;
export type ReplyOf<Name extends RouteName> = z.infer<(typeof REPLIES)[Name]>;

/** The local answer waits this long for the server's. */
const TIMEOUT_MS = 10_000;
/** A server that did not answer is left alone this long, so that not every search waits for it. */
const COOLDOWN_MS = 15_000;
const LONGEST_REASON = 300;

/** Normalises an address that a person wrote. Without a scheme it is HTTPS, unless it is on this machine. */
export function teamUrlOf(written: string): string {
  const address = written.trim();
  const full = address.includes('://') ? address : `http://${address}`;
  const url = URL.canParse(full) && !/[@?#]/.test(address) ? new URL(full) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new Error("That is not a server's address. Write it like https://codecite.example.com, without a token.");
  if (full !== address && remoteHostOf(full)) url.protocol = 'https:';
  return url.origin + url.pathname.replace(/(\/v1|\/mcp)?\/*$/, '');
}

/** An HTTP client quotes a header that it refuses, which would put the token into an error message. */
export const faultOfToken = (token: string) =>
  /^[!-~]*$/.test(token.trim()) ? undefined : 'A token has no spaces or special letters. Copy it again.';

/** Requests to a team server. Every error is a sentence that names it. */
export class TeamConnection {
  private cooldown?: { until: number; error: Error };

  constructor(private readonly server: TeamServer) {}

  /** Undefined where the token can read no such repository or file. Without a body, it is a GET. */
  async call<Name extends RouteName>(
    name: Name,
    body?: object,
    signal?: AbortSignal,
  ): Promise<ReplyOf<Name> | undefined> {
    const { REPLIES, FAILURE } = await import('./replies');
    const { status, json } = await this.exchange(name, body, signal);
    const reply = REPLIES[name].safeParse(json);
    if (status === 200 && reply.success) return reply.data as ReplyOf<Name>;
    const reason = FAILURE.safeParse(json).data?.error.slice(0, LONGEST_REASON);
    if (status === 404 && reason && body) return undefined;
    if (status === 401) throw this.failure('refused the token. Connect again with a new one.');
    if (reason) throw this.failure(`refused: ${reason}`);
    throw this.failure(
      status >= 500 ? `is down (HTTP ${status}).` : 'does not reply as Codecite does. Check the address.',
    );
  }

  private failure = (what: string) => new Error(`The team server at ${new URL(this.server.url).host} ${what}`);

  private async exchange(name: string, body: object | undefined, signal?: AbortSignal) {
    if (this.cooldown && Date.now() < this.cooldown.until) throw this.cooldown.error;
    const { url, token = '' } = this.server;
    const fault = faultOfToken(token);
    if (fault) throw new Error(fault);
    const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token.trim()}` }) };
    const request = { url: `${url}/v1/${name}`, method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) };
    const deadline = AbortSignal.timeout(TIMEOUT_MS);
    try {
      const response = await send(request, AbortSignal.any([deadline, ...(signal ? [signal] : [])]));
      const isJson = response.headers.get('content-type')?.includes('json');
      return { status: response.status, json: isJson ? ((await response.json()) as unknown) : await response.text() };
    } catch (cause) {
      signal?.throwIfAborted();
      const reason = deadline.aborted ? `no answer in ${TIMEOUT_MS / 1000} s` : ConnectionError.from(cause).reason;
      const error = this.failure(`could not be reached (${reason}).`);
      if (deadline.aborted) this.cooldown = { until: Date.now() + COOLDOWN_MS, error };
      throw error;
    }
  }
}
