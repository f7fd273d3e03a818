// Reads what a site has sent. A process of its own, since a large or hostile page can keep a parser busy for minutes.
import { gunzipSync } from 'node:zlib';
import { DomUtils, parseDocument } from 'htmlparser2';
import { endWithParent, serve } from '../../workers/serve';
import { decode } from '../../workspace/decode';
import type { Page } from '../../workspace/pages';
import { resolved } from './address';
import { readHtml } from './html';
import { SITE_LIMITS } from './limits';

export interface Body {
  kind: 'html' | 'markdown' | 'sitemap';
  url: string;
  bytes: Buffer;
  charset?: string;
}

export interface Content extends Omit<Page, 'url'> {
  /** Of a sitemap: whether its links are further sitemaps, and when each was last changed. */
  isIndex?: boolean;
  dates?: Record<string, string>;
}

/** Undefined where the parser fails. */
export type ReadBody = (body: Body) => Promise<Content | undefined>;

function readSitemap(xml: string, url: string): Content {
  const document = parseDocument(xml, { xmlMode: true });
  const entries = DomUtils.getElementsByTagName((name) => name === 'url' || name === 'sitemap', document);
  const pairs = entries.flatMap((entry): [string, string][] => {
    const field = (name: string) => DomUtils.textContent(DomUtils.getElementsByTagName(name, entry)).trim();
    const link = resolved(field('loc'), url);
    return link ? [[link, field('lastmod')]] : [];
  });
  const links = pairs.map(([link]) => link);
  return { text: '', anchors: [], links, isIndex: entries[0]?.name === 'sitemap', dates: Object.fromEntries(pairs) };
}

function readMarkdown(text: string, url: string): Content {
  const links = [...text.matchAll(/\]\(\s*<?([^\s()<>]+)|^[-* ]*(https?:\/\/\S+)$/gm)];
  return { text, anchors: [], links: links.flatMap(([, inline, bare]) => resolved(inline ?? bare ?? '', url) ?? []) };
}

const READERS = { html: readHtml, markdown: readMarkdown, sitemap: readSitemap };

endWithParent();
void serve(() =>
  Promise.resolve(({ kind, url, bytes, charset }: Body) => {
    const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const plain = isPacked ? gunzipSync(bytes, { maxOutputLength: SITE_LIMITS.pageBytes * 10 }) : bytes;
    return Promise.resolve(READERS[kind](decode(plain, charset) ?? '', url));
  }),
);
