// All requests to a site pass here: one at a time, at a limited rate, and never to another origin.
import { setTimeout as pause } from 'node:timers/promises';
import { version } from '../../../package.json';
import { remoteHostOf } from '../../llm/address';
import { ConnectionError, send } from '../../llm/route';
import { resolved } from './address';
import { SITE_LIMITS } from './limits';

export const USER_AGENT = `Codecite/${version}`;
const RETRIES = 2;

export type Reply =
  | { outcome: 'body'; url: string; bytes: Buffer; headers: Headers }
  /** Any status but 200 and a redirect. */
  | { outcome: 'status'; url: string; status: number }
  /** It was redirected to `url`, which was not requested. */
  | { outcome: 'refused'; url: string }
  | { outcome: 'otherType'; url: string }
  | { outcome: 'failed'; url: string; reason: string };

export interface RequestOptions {
  /** Whether a redirect to this address may be followed. One to another origin never is. */
  mayFollow?: (url: string) => boolean;
  headersFor?: (url: string) => Promise<Record<string, string>>;
  /** The body of any other type is not downloaded. */
  wantsType?: (contentType: string, url: string) => boolean;
}

export class SiteClient {
  bytes = 0;
  private gapMs: number;
  private nextAt = 0;
  private readonly headers: Record<string, string>;

  constructor(
    readonly origin: string,
    token: string | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.gapMs = 1000 / SITE_LIMITS.requestsASecond[remoteHostOf(origin) ? 'remote' : 'local'];
    this.headers = { 'user-agent': USER_AGENT, accept: 'text/html, text/markdown;q=0.9, */*;q=0.5' };
    if (token)
      this.headers.authorization = token.includes(':')
        ? `Basic ${Buffer.from(token).toString('base64')}`
        : `Bearer ${token}`;
  }

  slowTo(gapMs: number): void {
    this.gapMs = Math.max(this.gapMs, gapMs);
  }

  /** Rejects only when it is stopped. */
  async get(first: string, { mayFollow, headersFor, wantsType }: RequestOptions = {}): Promise<Reply> {
    let url = first;
    try {
      for (let hops = 0; hops <= SITE_LIMITS.redirects; hops++) {
        if (new URL(url).origin !== this.origin || (hops > 0 && mayFollow?.(url) === false))
          return { outcome: 'refused', url };
        const response = await this.sendWithRetries(url, (await headersFor?.(url)) ?? {});
        const { status, headers } = response;
        if (status === 200 && wantsType?.(headers.get('content-type') ?? '', url) !== false)
          return { outcome: 'body', url, headers, bytes: await this.bodyOf(response) };
        await response.body?.cancel();
        const location = status >= 300 && status < 400 && status !== 304 && headers.get('location');
        const next = location && resolved(location, url);
        if (!next) return status === 200 ? { outcome: 'otherType', url } : { outcome: 'status', url, status };
        url = next;
      }
      return { outcome: 'failed', url: first, reason: 'too many redirects' };
    } catch (error) {
      this.signal.throwIfAborted();
      return { outcome: 'failed', url, reason: ConnectionError.from(error).reason };
    }
  }

  /** Waits as long as a busy server asks. */
  private async sendWithRetries(url: string, headers: Record<string, string>): Promise<Response> {
    for (let retries = 0; ; retries++) {
      await pause(Math.max(0, this.nextAt - performance.now()), undefined, { signal: this.signal });
      this.nextAt = performance.now() + this.gapMs;
      const response = await send(
        { url, method: 'GET', headers: { ...this.headers, ...headers } },
        this.limitedSignal(),
      );
      const asked = response.headers.get('retry-after') ?? (response.status === 429 ? '5' : '');
      const waitMs = /^\d+$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
      if (![429, 503].includes(response.status) || retries === RETRIES || !(waitMs <= SITE_LIMITS.longestPauseMs))
        return response;
      await response.body?.cancel();
      this.nextAt = Math.max(this.nextAt, performance.now() + waitMs);
    }
  }

  /** Node may collect an `AbortSignal.timeout` that only `AbortSignal.any` holds, and it then never fires. */
  private limitedSignal(): AbortSignal {
    const late = new AbortController();
    setTimeout(() => late.abort(new Error('no reply in time')), SITE_LIMITS.requestMs).unref();
    return AbortSignal.any([this.signal, late.signal]);
  }

  private async bodyOf({ body }: Response): Promise<Buffer> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      this.bytes += chunk.length;
      if ((size += chunk.length) > SITE_LIMITS.pageBytes)
        throw new Error(`over the limit of ${SITE_LIMITS.pageBytes >> 20} MB`);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
}

/** Why a reply has no page, in a few words. A redirect's query may hold a session's secret. */
export function reasonOf(reply: Reply): string {
  if (reply.outcome === 'failed') return reply.reason;
  if (reply.outcome === 'status') return `HTTP ${reply.status}`;
  if (reply.outcome !== 'refused') return 'no text in HTML or Markdown';
  const { origin, pathname } = new URL(reply.url);
  return `it redirects to ${origin}${pathname}`;
}
