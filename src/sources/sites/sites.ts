// Adds, refreshes and removes the documentation sites of one index. Only a user's own command leads here.
import path from 'node:path';
import { remoteHostOf } from '../../llm/address';
import { untilAborted } from '../../llm/until-aborted';
import { sitesFolder } from '../../store/directory';
import { messageOf } from '../../text/errors';
import { JobFailure, Pool } from '../../workers/pool';
import { readPage } from '../../workspace/pages';
import { folderOf } from './address';
import { SiteClient } from './client';
import { Crawl, SignInError, type CrawlParts } from './crawl';
import { SITE_LIMITS } from './limits';
import type { Body, Content } from './page-worker';
import { readSites, removeSite, saveSite, type PageEntry, type SavedSite } from './saved-sites';

export { SignInError };

export interface Fetching extends Pick<CrawlParts, 'onProgress'> {
  /** `user:password` is sent as Basic authentication, and anything else as a bearer token. */
  token?: string;
  localOnly?: boolean;
  maxPages?: number;
  /** Stopping keeps what was fetched. */
  signal: AbortSignal;
}

export interface Site extends Pick<SavedSite, 'url' | 'fetched' | 'isComplete'> {
  pages: number;
}

export interface SiteReport extends Site {
  added: number;
  changed: number;
  removed: number;
  /** The pages that could not be fetched. Of each, an earlier copy is kept. */
  failed: Crawl['failures'];
  notices: string[];
}

const PARSE_MS = 90_000;
const FAILURES_NAMED = 3;

const siteOf = ({ url, fetched, isComplete, entries }: SavedSite): Site => ({
  url,
  pages: entries.length,
  fetched,
  isComplete,
});
const pageCountText = (count: number) => `${count} page${count === 1 ? '' : 's'}`;

export function summaryOf({ url, pages, added, changed, removed }: SiteReport): string {
  const news = added === pages && removed === 0 ? '' : ` (${added} new, ${changed} changed, ${removed} removed)`;
  return `${url}: ${pageCountText(pages)}${news}.`;
}

export class Sites {
  private readonly folder: string;

  /** The index takes in what changes here at its next update. */
  constructor(
    indexDirectory: string,
    private readonly assets: string,
  ) {
    this.folder = sitesFolder(indexDirectory);
  }

  async list(onDamaged?: (notice: string) => void): Promise<Site[]> {
    return (await readSites(this.folder, onDamaged)).map(siteOf);
  }

  async named(url: string): Promise<SavedSite> {
    const site = await this.find(url);
    if (!site) throw new Error(`${url} is not among this folder's sites. "codecite docs list" shows them.`);
    return site;
  }

  async remove(url: string): Promise<Site> {
    const site = await this.named(url);
    await removeSite(this.folder, site);
    return siteOf(site);
  }

  /** Adds the site, or fetches what has changed. If it throws, nothing was changed. */
  async fetch(address: string, fetching: Fetching): Promise<SiteReport> {
    const before = await this.find(address);
    const url = before?.url ?? address;
    const maxPages = fetching.maxPages ?? before?.maxPages ?? SITE_LIMITS.pages;
    const known = before?.entries ?? [];
    try {
      checkAllowed(url, fetching);
      const crawl = await this.crawl({ site: url, maxPages, known }, fetching);
      const entries = entriesAfter(crawl, known, url).slice(0, maxPages);
      const site = { url, fetched: new Date().toISOString(), isComplete: !crawl.endedBy, maxPages, entries };
      await saveSite(this.folder, site, crawl.pages, before);
      const hashes = new Map(known.map((entry) => [entry.path, entry.hash]));
      const added = entries.filter((entry) => !hashes.has(entry.path)).length;
      const changed = entries.filter((entry) => hashes.get(entry.path) !== entry.hash).length - added;
      const removed = known.length + added - entries.length;
      return { ...siteOf(site), added, changed, removed, failed: crawl.failures, notices: noticesOf(crawl) };
    } catch (error) {
      if (!before || error instanceof SignInError) throw error;
      throw new Error(`${messageOf(error)} The saved pages are kept.`, { cause: error });
    }
  }

  /** `/guide`, `/guide/` and `/guide/index.html` are one site. */
  private async find(url: string): Promise<SavedSite | undefined> {
    return (await readSites(this.folder)).find((site) => folderOf(site.url) === folderOf(url));
  }

  private async crawl(parts: Pick<CrawlParts, 'site' | 'maxPages' | 'known'>, { token, signal, onProgress }: Fetching) {
    const script = path.join(this.assets, 'page-worker.js');
    const parser = new Pool<Body, Content>({ script, data: {}, size: 1, timeoutMs: PARSE_MS });
    const parse = (body: Body) =>
      parser.run(body).catch((error: Error) => (error instanceof JobFailure ? undefined : Promise.reject(error)));
    const crawl = new Crawl({
      ...parts,
      client: new SiteClient(new URL(parts.site).origin, token, signal),
      read: (body) => untilAborted(() => parse(body), signal),
      saved: (pagePath) => readPage(this.folder, pagePath),
      isSignedIn: token !== undefined,
      onProgress,
    });
    try {
      await crawl.run();
    } catch (error) {
      if (!signal.aborted) throw error;
      if (crawl.entries.size === 0) throw new Error('Stopped before the first page.', { cause: error });
      crawl.endedBy = 'because it was stopped';
    } finally {
      await parser.close();
    }
    return crawl;
  }
}

function checkAllowed(url: string, { localOnly, token }: Fetching): void {
  const host = remoteHostOf(url);
  if (host && localOnly)
    throw new Error(`Local-only mode forbids requests to ${host}. Serve a copy of the site on this machine.`);
  if (token === undefined) return;
  // An HTTP client quotes a header that it refuses, which would put the token into a message.
  if (!/^[!-~]+$/.test(token)) throw new SignInError('A token has no spaces or special letters. Copy it again.');
  if (host && url.startsWith('http:'))
    throw new Error(`A token is not sent to ${host} without encryption. Use https://.`);
}

/** A page is dropped only where the server has said so. */
function entriesAfter({ entries, gone, failures: [failure] }: Crawl, known: PageEntry[], url: string): PageEntry[] {
  if (entries.size === 0) {
    const why = failure
      ? ` (${failure.reason}). Check the address`
      : ' with text. Codecite runs no scripts, so a site that needs them cannot be read';
    throw new Error(`No page was found under ${url}${why}.`);
  }
  const after = [...entries.values(), ...known.filter((entry) => !entries.has(entry.path) && !gone.has(entry.url))];
  // This happens when every address returns the same maintenance notice or sign-in form.
  if (after.length === 1 && known.length > 2)
    throw new Error(`${url} now gives only one page. If that is right, remove the site and add it again.`);
  return after;
}

function noticesOf({ endedBy, failures, forbidden }: Crawl): string[] {
  const named = failures.slice(0, FAILURES_NAMED).map(({ url, reason }) => `${url} (${reason})`);
  const advice = endedBy?.includes('limit')
    ? 'Add a narrower address, or give "codecite docs refresh" a higher --max-pages.'
    : 'A refresh goes on.';
  return [
    endedBy && `Fetching ended early, ${endedBy}. ${advice}`,
    failures.length > 0 &&
      `${pageCountText(failures.length)} could not be fetched, and any saved copy is kept: ${named.join(', ')}.`,
    forbidden > 0 && `robots.txt forbids ${pageCountText(forbidden)}.`,
  ].filter((notice) => typeof notice === 'string');
}
