// Walks a site's pages. It stores nothing, so a crawl that fails leaves all as it was.
import type { Page } from '../../workspace/pages';
import { isUnder, mayBePage, pagePathOf } from './address';
import { reasonOf, type Reply, type SiteClient } from './client';
import { listedPages, readRobots, type Robots } from './guides';
import { SITE_LIMITS } from './limits';
import type { ReadBody } from './page-worker';
import { hashOf, type PageEntry } from './saved-sites';

export interface CrawlParts {
  site: string;
  maxPages: number;
  client: SiteClient;
  read: ReadBody;
  /** The pages of the last crawl, and a way to their saved content. */
  known: PageEntry[];
  saved: (path: string) => Promise<Page | undefined>;
  isSignedIn: boolean;
  onProgress: (progress: { done: number; total: number }) => void;
}

/** The first page was refused, as happens on a private site without the right token. */
export class SignInError extends Error {}

const SIGN_IN = /\b(?:log[-_]?[io]n|sign[-_]?in|sso|o?auth\w*|saml)\b/i;
const SIGN_OUT = /\b(?:log|sign)[-_]?(?:out|off)\b/i;
const isMarkdown = (type: string, url: string) => /markdown/i.test(type) || (!/html/i.test(type) && /\.md$/i.test(url));

export class Crawl {
  /** By path: the pages that were reached, and the content of those that were downloaded. */
  readonly entries = new Map<string, PageEntry>();
  readonly pages = new Map<string, Page>();
  /** The addresses of known pages that are no longer there. Any other is kept, reached or not. */
  readonly gone = new Set<string>();
  readonly failures: { url: string; reason: string }[] = [];
  forbidden = 0;
  /** Why it ended before the last page. */
  endedBy?: string;

  private readonly known: Map<string, PageEntry>;
  private readonly queue = new Set<string>();
  private readonly hashes = new Set<string>();
  private dates = new Map<string, string | undefined>();
  private failuresInARow = 0;

  constructor(private readonly parts: CrawlParts) {
    this.known = new Map(parts.known.map((entry) => [entry.url, entry]));
  }

  /** Throws if the first page cannot be had, or when it is stopped. */
  async run(): Promise<void> {
    const { site, client, read, onProgress } = this.parts;
    const robots = await readRobots(client);
    if (!robots.allows(site))
      throw new Error(`The robots.txt of ${client.origin} forbids fetching ${site}. Ask its owner to allow Codecite.`);
    const { dates, forModels } = await listedPages(site, client, robots, read);
    this.dates = dates;
    this.queue.add(site);
    // Markdown versions of pages have no heading anchors, so they are queued last, after their HTML versions may have
    // been fetched.
    const later = [[...this.known.keys()], forModels];
    let [done, requests] = [0, 0];
    for (const url of this.queue) {
      const path = pagePathOf(url);
      if (!robots.allows(url)) {
        this.forbidden++;
        this.gone.add(url);
      } else if (!this.entries.has(path)) {
        if ((this.endedBy = this.limitMet(requests++))) return;
        await this.visit(url, robots);
      }
      if (url === site) this.add([...dates.keys()]);
      onProgress({ done: ++done, total: this.queue.size });
      while (done === this.queue.size && later.length > 0) this.add(later.shift() ?? []);
    }
  }

  private limitMet(requests: number): string | undefined {
    const { maxPages, client } = this.parts;
    if (this.entries.size >= maxPages || requests >= maxPages * SITE_LIMITS.requestsAPage)
      return `at the limit of ${maxPages} pages`;
    if (client.bytes >= SITE_LIMITS.siteBytes) return `at the limit of ${SITE_LIMITS.siteBytes >> 20} MB`;
    return this.failuresInARow >= SITE_LIMITS.failuresInARow ? 'because the server kept failing' : undefined;
  }

  private belongs(url: string): boolean {
    return isUnder(this.parts.site, url) && !(this.parts.isSignedIn && SIGN_OUT.test(url));
  }

  private add(links: string[]): void {
    for (const link of links) if (this.belongs(link) && mayBePage(link)) this.queue.add(link);
  }

  private async visit(url: string, robots: Robots): Promise<void> {
    const { client, saved, site } = this.parts;
    const known = this.known.get(url);
    const listedDate = this.dates.get(url);
    // Sitemap dates are often wrong, so they are used only if the server sent neither an ETag nor Last-Modified.
    if (
      known &&
      !known.etag &&
      !known.modified &&
      listedDate &&
      listedDate === known.listedDate &&
      (await this.keep(known))
    )
      return;

    const reply = await client.get(url, {
      mayFollow: (target) =>
        this.belongs(target) && robots.allows(target) && (SIGN_IN.test(url) || !SIGN_IN.test(target)),
      wantsType: (type, target) => /html/i.test(type) || isMarkdown(type, target),
      headersFor: async (target) => {
        const { path, etag, modified } = this.known.get(target) ?? {};
        if (!path || !(await saved(path))) return {};
        return { ...(etag && { 'if-none-match': etag }), ...(modified && { 'if-modified-since': modified }) };
      },
    });
    const status = reply.outcome === 'status' ? reply.status : 0;
    const unchanged = status === 304 && this.known.get(reply.url);
    const isRead = reply.outcome === 'body' ? await this.take(reply) : unchanged && (await this.keep(unchanged));
    const isMissing = status === 404 || status === 410;
    if (isMissing || (isRead && reply.url !== url)) this.gone.add(url);
    const isFault = reply.outcome === 'failed' || status >= 429;
    this.failuresInARow = isFault ? this.failuresInARow + 1 : 0;
    if (isRead) return;
    // A folder need not have a page of its own, and the address may be that of a list of pages.
    if (url === site && !isMissing && reply.outcome !== 'otherType') throw refusalOf(site, reply);
    if (url === site || isFault || reply.outcome === 'body' || (!isMissing && (known || status > 0)))
      this.failures.push({ url, reason: reasonOf(reply) });
  }

  private async keep(entry: PageEntry): Promise<boolean> {
    const page = await this.parts.saved(entry.path);
    if (!page) return false;
    this.entries.set(entry.path, entry);
    this.hashes.add(entry.hash);
    this.add(page.links);
    return true;
  }

  private async take({ url, bytes, headers }: Reply & { outcome: 'body' }): Promise<boolean> {
    const type = headers.get('content-type') ?? '';
    const charset = /charset="?([\w-]+)/i.exec(type)?.[1];
    const content = await this.parts.read({ kind: isMarkdown(type, url) ? 'markdown' : 'html', url, bytes, charset });
    if (!content) return false;
    const { text, anchors } = content;
    const links = content.links.filter((link) => this.belongs(link));
    this.add(links);
    const [path, hash] = [pagePathOf(url), hashOf(text)];
    if (this.entries.has(path) || !/[\p{L}\p{N}]/u.test(text)) return true;
    if (this.hashes.has(hash)) {
      this.gone.add(url);
      return true;
    }
    const [etag, modified] = [headers.get('etag') ?? undefined, headers.get('last-modified') ?? undefined];
    this.hashes.add(hash);
    this.entries.set(path, { path, url, hash, etag, modified, listedDate: this.dates.get(url) });
    this.pages.set(path, { url, text, anchors, links });
    return true;
  }
}

function refusalOf(site: string, reply: Reply): Error {
  const fault = `${site} could not be fetched: ${reasonOf(reply)}.`;
  const isDenied = reply.outcome === 'status' && (reply.status === 401 || reply.status === 403);
  if (isDenied || (reply.outcome === 'refused' && SIGN_IN.test(reply.url)))
    return new SignInError(`${fault} It needs a valid token.`);
  if (reply.outcome === 'body')
    return new Error(`${site} has no text. Codecite runs no scripts, so a site that needs them cannot be read.`);
  const advice =
    reply.outcome === 'refused'
      ? 'That is outside the address, or forbidden. Add it instead, if you mean it.'
      : 'Try again later.';
  return new Error(`${fault} ${advice}`);
}
