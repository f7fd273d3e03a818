// From a page's HTML to its main content as Markdown. Nothing in it is run or fetched.
import { createDocument } from '@mixmark-io/domino';
import { Readability } from '@mozilla/readability';
import Turndown from 'turndown';
import type { Page } from '../../workspace/pages';
import { resolved } from './address';

const NEVER_CONTENT = 'script, style, noscript, template, svg, iframe, button, nav, [role=navigation], [role=search]';
const BESIDE_CONTENT = 'footer, [role=contentinfo], [role=banner], [role=complementary], .mw-editsection';
const HEADINGS = 'h1, h2, h3, h4, h5, h6, dt[id]';
/** A heading's id travels through the conversion between these two characters of private use. */
const ANCHOR = /\ue000(.*?)\ue001/;

const all = (root: ParentNode, selector: string) => Array.from(root.querySelectorAll(selector));
const oneLine = (text: string | null) => (text ?? '').replace(/\s+/g, ' ').trim();

export function readHtml(html: string, url: string): Omit<Page, 'url'> {
  const document = createDocument(html.replace(/[\ue000\ue001]/g, ''), true);
  const base = resolved(document.querySelector('base[href]')?.getAttribute('href') ?? '', url) ?? url;
  const targets = all(document, 'a[href]').filter((link) => !/\bnofollow\b/.test(link.getAttribute('rel') ?? ''));
  const forward = /url=['"]?([^'"]+)/i.exec(
    document.querySelector('meta[http-equiv=refresh]')?.getAttribute('content') ?? '',
  );
  const written = [...targets.map((link) => link.getAttribute('href') ?? ''), ...(forward?.slice(1) ?? [])];
  const links = [...new Set(written.flatMap((link) => resolved(link, base) ?? []))];
  if (forward) return { text: '', anchors: [], links };

  const title = oneLine(document.querySelector('h1')?.textContent ?? document.title).replace(/ ?[¶#]$/, '');
  markHeadings(document);
  for (const element of all(document, NEVER_CONTENT)) element.remove();
  const markdown = converter.turndown(mainContentOf(document)).trim();
  const lines = (markdown && title && !/^# /m.test(markdown) ? `# ${title}\n\n${markdown}` : markdown).split('\n');
  const anchors = lines.flatMap((text, at) => {
    const id = ANCHOR.exec(text)?.[1];
    return id ? { line: at + 1, id } : [];
  });
  return { text: lines.map((text) => text.replace(new RegExp(ANCHOR, 'g'), '').trimEnd()).join('\n'), anchors, links };
}

/**
 * If a page marks its main content, that is used. Readability is only the fallback: it is made for articles, and drops
 * parts of a reference.
 */
function mainContentOf(document: Document): HTMLElement | string {
  const main = document.querySelector<HTMLElement>('[role=main]') ?? document.querySelector('main');
  if (!main) {
    const whole = document.body.innerHTML;
    fitToReadability(document);
    return new Readability(document, { charThreshold: 50 }).parse()?.content ?? whole;
  }
  const articles = all(main, 'article') as HTMLElement[];
  const content = (articles.length === 1 && articles[0]) || main;
  for (const element of all(content, BESIDE_CONTENT)) element.remove();
  // Only asides that are lists of links are removed, since footnotes and warnings are asides too.
  for (const aside of all(content, 'aside')) if (all(aside, 'li a').length > 1) aside.remove();
  return content;
}

/** Readability reads the document's address, and loops over lists of nodes with `for…of`. domino offers neither. */
function fitToReadability(document: Document): void {
  Object.defineProperty(document, 'baseURI', { value: 'about:blank' });
  for (const list of [
    document.querySelectorAll('html'),
    document.getElementsByTagName('html'),
    document.body.children,
  ]) {
    const prototype = Object.getPrototypeOf(list) as Partial<Iterable<unknown>>;
    prototype[Symbol.iterator] ??= Array.prototype[Symbol.iterator];
  }
}

/** Generators put a heading's id on it, in it, just before it, or on the section that it opens. */
function markHeadings(document: Document): void {
  for (const heading of all(document, HEADINGS)) {
    const { parentElement: parent, previousElementSibling: before } = heading;
    const isEmpty = (element: Element | null) => !oneLine(element?.textContent ?? null);
    const opensParent = parent?.matches('section, div.section') && all(parent, HEADINGS)[0] === heading;
    const holders = [
      heading,
      heading.querySelector('[id], a[name]'),
      opensParent ? parent : null,
      isEmpty(before) ? before : null,
    ];
    const id = holders.map((holder) => holder?.getAttribute('id') || holder?.getAttribute('name')).find(Boolean);
    for (const link of all(heading, 'a'))
      if (!/[\p{L}\p{N}]/u.test(link.textContent ?? '') || link.matches('.headerlink')) link.remove();
    if (id && !isEmpty(heading)) heading.appendChild(document.createTextNode(`\ue000${encodeURIComponent(id)}\ue001`));
  }
}

const converter = new Turndown({ headingStyle: 'atx', bulletListMarker: '-', emDelimiter: '*' });
// The text is searched and quoted, never rendered. With Markdown's escapes, `max_size` would no longer be found.
converter.escape = (text) => text.replace(/^(?=#+ |```|~~~)/, '\\');
converter.addRule('plain', { filter: ['a', 'em', 'i', 'strong', 'b', 'img'], replacement: (content) => content });
converter.addRule('term', {
  filter: 'dt',
  // In a reference, a term with an id is the signature of what the text below describes.
  replacement: (content) => `\n\n${ANCHOR.test(content) ? '##### ' : ''}${oneLine(content)}\n\n`,
});
converter.addRule('code', {
  filter: 'pre',
  replacement(_, pre) {
    for (const lineBreak of all(pre, 'br')) lineBreak.replaceWith('\n');
    const code = (pre.textContent ?? '').trimEnd();
    const fence = (code.match(/`{3,}/g) ?? []).reduce(
      (longest, run) => (run.length < longest.length ? longest : `${run}\``),
      '```',
    );
    return `\n\n${fence}\n${code}\n${fence}\n\n`;
  },
});
converter.addRule('cell', {
  filter: ['th', 'td'],
  replacement: (content, cell) =>
    holdsBlocks(cell) ? `\n\n${content}\n\n` : `| ${oneLine(content).replaceAll('|', '\\|')} `,
});
converter.addRule('row', {
  filter: 'tr',
  replacement(content, row) {
    if (holdsBlocks(row)) return content;
    const isFirst = row.closest('table')?.querySelector('tr') === row;
    return `\n${content}|\n${isFirst ? `${'| --- '.repeat(row.children.length)}|\n` : ''}`;
  },
});
converter.addRule('rows', { filter: ['thead', 'tbody', 'tfoot'], replacement: (content) => content });

/** A row that lays out the page, or that holds a listing, cannot be written on one line. */
function holdsBlocks(part: HTMLElement): boolean {
  return Boolean(part.closest('tr')?.querySelector('pre, table, h1, h2, h3'));
}
