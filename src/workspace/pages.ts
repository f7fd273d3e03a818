// The saved pages of documentation sites. They lie beside the index, and are indexed as Markdown files are.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod/mini';

const pageSchema = z.object({
  url: z.string().check(z.regex(/^https?:\/\//)),
  /** The main content, as Markdown. */
  text: z.string(),
  /** The headings that a link can lead to, in order. */
  anchors: z.array(z.object({ line: z.number(), id: z.string() })),
  /** Kept for a refresh, which gets no body from a page that has not changed. */
  links: z.array(z.string()),
});

export type Page = z.infer<typeof pageSchema>;

/** The file that holds a saved page. `folder` is shared by all sites of an index. */
export const pageFile = (folder: string, pagePath: string) =>
  path.join(folder, `page-${createHash('sha256').update(pagePath).digest('hex').slice(0, 32)}.json`);

/** Undefined if it is missing or damaged. A refresh then fetches it again. */
export function readPage(folder: string, pagePath: string): Promise<Page | undefined> {
  return fs
    .readFile(pageFile(folder, pagePath), 'utf8')
    .then((json) => pageSchema.parse(JSON.parse(json)))
    .catch(() => undefined);
}
