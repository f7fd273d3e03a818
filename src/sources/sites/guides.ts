// What a site says of itself: robots.txt, its sitemaps and llms.txt.
import robotsParser from 'robots-parser';
import { folderOf, resolved } from './address';
import { reasonOf, USER_AGENT, type SiteClient } from './client';
import { SITE_LIMITS } from './limits';
import type { ReadBody } from './page-worker';

export interface Robots {
  allows: (url: string) => boolean;
  sitemaps: string[];
}

/** A site without the file allows all. One whose server fails may forbid anything, so that throws. */
export async function readRobots(client: SiteClient): Promise<Robots> {
  const url = `${client.origin}/robots.txt`;
  const reply = await client.get(url);
  if (reply.outcome === 'failed' || (reply.outcome === 'status' && (reply.status >= 500 || reply.status === 429)))
    throw new Error(
      `${url} could not be read (${reasonOf(reply)}). Check the address and the connection, and try again.`,
    );
  const robots = robotsParser(url, reply.outcome === 'body' ? reply.bytes.toString() : '');
  const delayMs = (robots.getCrawlDelay(USER_AGENT) ?? 0) * 1000;
  if (delayMs > SITE_LIMITS.longestPauseMs)
    throw new Error(
      `${url} asks for ${delayMs / 1000} seconds between pages, which is too slow. Put a copy of the pages in the workspace.`,
    );
  client.slowTo(delayMs);
  return {
    allows: (page) => robots.isAllowed(page, USER_AGENT) === true,
    sitemaps: robots.getSitemaps().flatMap((sitemap) => resolved(sitemap, url) ?? []),
  };
}

/** The pages that the sitemaps list, each with its date if it has one, and those that llms.txt links to. */
export async function listedPages(site: string, client: SiteClient, robots: Robots, read: ReadBody) {
  const readList = async (url: string, kind: 'sitemap' | 'markdown') => {
    const asking = { mayFollow: robots.allows, wantsType: (type: string) => !type.includes('text/html') };
    const reply = robots.allows(url) ? await client.get(url, asking) : undefined;
    return reply?.outcome === 'body' ? read({ kind, url: reply.url, bytes: reply.bytes }) : undefined;
  };
  const [folder, top] = [folderOf(site), `${client.origin}/`];
  const dates = new Map<string, string | undefined>();
  const sitemaps = new Set([`${folder}sitemap.xml`, ...robots.sitemaps]);
  let count = 0;
  for (const url of sitemaps) {
    if (count++ === SITE_LIMITS.sitemaps) break;
    const sitemap = await readList(url, 'sitemap');
    for (const link of sitemap?.links ?? []) {
      if (sitemap?.isIndex) sitemaps.add(link);
      else dates.set(link, sitemap?.dates?.[link]);
    }
    if (!sitemap && sitemaps.size === 1) sitemaps.add(`${top}sitemap.xml`);
  }
  const forModels =
    (await readList(`${folder}llms.txt`, 'markdown')) ??
    (folder === top ? undefined : await readList(`${top}llms.txt`, 'markdown'));
  return { dates, forModels: forModels?.links ?? [] };
}
