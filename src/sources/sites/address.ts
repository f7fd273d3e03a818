// Which addresses belong to a site, and the path under which a page is indexed.
import { createHash } from 'node:crypto';
import { remoteHostOf } from '../../llm/address';

const FILE_NAME = /[^/]*\.(?:x?html?|md|txt|xml|php|aspx?)$/i;
const NO_PAGE =
  /\.(?:png|jpe?g|gif|svg|ico|webp|avif|css|m?js|map|json|xml|txt|rst|inv|pdf|epub|zip|gz|tgz|bz2|xz|tar|whl|jar|exe|msi|dmg|mp[34]|webm|woff2?|ttf|py|ipynb)$/i;
/** A wiki links each page to its editor, its older versions and other views of the same text. */
const OTHER_VIEW =
  /[?&](?:action|do|oldid|diff|rev|version|printable|redlink|returnto|sort|q|search|highlight)=|\bSpecial:/i;

/** The address as it is stored. If it is invalid, this throws an error whose message is for the user. */
export function siteAddress(written: string): string {
  const given = written.trim();
  const hasScheme = /^[a-z][a-z\d+.-]*:(?!\d)/i.test(given);
  const url = URL.canParse(hasScheme ? given : `http://${given}`)
    ? new URL(hasScheme ? given : `http://${given}`)
    : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error('That is no web address. Write it like https://docs.example.com/guide/.');
  if (url.username || url.password)
    throw new Error('The address holds a user name or password. Remove it, and give a token.');
  if (!hasScheme && remoteHostOf(url.href)) url.protocol = 'https:';
  url.hash = '';
  return url.href;
}

/** The folder that a site's pages lie in. An address such as `/guide/index.html` stands for its folder. */
export function folderOf(site: string): string {
  const { origin, pathname } = new URL(site);
  return origin + pathname.replace(FILE_NAME, '').replace(/\/?$/, '/');
}

export function isUnder(site: string, url: string): boolean {
  const { origin, pathname, username, password } = new URL(url);
  // A server may decode these into `..`, which leads out of the folder.
  const hasDotSegment = /(?:\/|%2f|%5c)(?:\.|%2e){2}(?:\/|%2f|%5c|;|$)/i.test(pathname);
  return !username && !password && !hasDotSegment && `${origin}${pathname}/`.startsWith(folderOf(site));
}

export const mayBePage = (url: string) => !NO_PAGE.test(new URL(url).pathname) && !OTHER_VIEW.test(url);

/** Undefined for a link that is no web address. */
export function resolved(link: string, base: string): string | undefined {
  const url = URL.canParse(link, base) ? new URL(link, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.href.replace(/#.*/s, '') : undefined;
}

/**
 * A page's path, such as `docs:example.com/guide/setup.md`. A page and its Markdown version get the same path, as do a
 * folder and its index.html.
 */
export function pagePathOf(url: string): string {
  const { host, pathname, search } = new URL(url);
  const name = pathname.replace(/(?:\.x?html?)?(?:\.md)?$/i, '').replace(/\/$/, '/index') + search;
  const readable = decoded(name)
    .replace(/[^\p{L}\p{N}_./-]+/gu, '_')
    .replace(/\/[./]*\//g, '/')
    .slice(0, 200);
  const mark = readable === decoded(name) ? '' : `-${createHash('sha256').update(name).digest('hex').slice(0, 6)}`;
  return `docs:${host.replace(/[^\w.-]/g, '_')}${readable}${mark}.md`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
