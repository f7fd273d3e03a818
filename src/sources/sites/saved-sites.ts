// The list of a site's pages, as it is stored beside the index.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod/mini';
import { namesIn } from '../../store/directory';
import { pageFile, type Page } from '../../workspace/pages';

const text = z.string();
const entrySchema = z.object({
  path: text,
  url: text,
  /** The hash of its text. */
  hash: text,
  /** These show whether the page has changed: its ETag and Last-Modified headers, and its date in the sitemap. */
  etag: z.optional(text),
  modified: z.optional(text),
  listedDate: z.optional(text),
});
const siteSchema = z.object({
  url: z.url(),
  /** ISO 8601. */
  fetched: text,
  /** False if the crawl was stopped, or met a limit. */
  isComplete: z.boolean(),
  maxPages: z.number(),
  entries: z.array(entrySchema),
});

export type PageEntry = z.infer<typeof entrySchema>;
export type SavedSite = z.infer<typeof siteSchema>;

export const hashOf = (content: string) => createHash('sha256').update(content).digest('hex').slice(0, 32);

const siteFile = (folder: string, url: string) => path.join(folder, `site-${hashOf(url)}.json`);

export async function readSites(folder: string, onDamaged?: (notice: string) => void): Promise<SavedSite[]> {
  const sites: SavedSite[] = [];
  for (const name of (await namesIn(folder)).filter((entry) => /^site-\w+\.json$/.test(entry))) {
    const file = path.join(folder, name);
    try {
      sites.push(siteSchema.parse(JSON.parse(await fs.readFile(file, 'utf8'))));
    } catch {
      onDamaged?.(`${file} cannot be read, so one site is missing. Add that site again.`);
    }
  }
  return sites.sort((a, b) => (a.url < b.url ? -1 : 1));
}

/** The pages go first, so that the list never names one that is missing. */
export async function saveSite(
  folder: string,
  site: SavedSite,
  pages: Map<string, Page>,
  before?: SavedSite,
): Promise<void> {
  const write = (file: string, value: unknown, fsync: boolean) =>
    writeFileAtomic(file, JSON.stringify(value), { mode: 0o600, fsync });
  await fs.mkdir(folder, { recursive: true });
  for (const [pagePath, page] of pages) await write(pageFile(folder, pagePath), page, false);
  await write(siteFile(folder, site.url), site, true);
  await removeUnlisted(folder, before?.entries ?? []);
}

export async function removeSite(folder: string, { url, entries }: SavedSite): Promise<void> {
  await fs.rm(siteFile(folder, url), { force: true });
  await removeUnlisted(folder, entries);
}

/** One site may lie within another, and then they share pages. */
async function removeUnlisted(folder: string, entries: PageEntry[]): Promise<void> {
  const listed = new Set((await readSites(folder)).flatMap((site) => site.entries.map((entry) => entry.path)));
  for (const entry of entries) if (!listed.has(entry.path)) await fs.rm(pageFile(folder, entry.path), { force: true });
}
