import { Parser } from 'htmlparser2';
import { costAtDepth, type Layout, type ParseCode } from '../layout';
import { DEEPEST_NESTING, LimitExceeded } from '../limits';
import { overlapping, type Lines, type Span } from '../lines';
import { isJavaScript, isMinified, isSearched, parseScripts, withScripts } from './html-scripts';
import { keepWhole, sectionLayout, type Heading } from './sections';
import { paragraphCosts } from './text';

const words = (list: string) => new Set(list.split(' '));
const BOILERPLATE = words('script style nav footer svg noscript');
const BOILERPLATE_ROLES = words('navigation banner contentinfo complementary search');
const BLOCKS = words('p div section article main li dt dd tr pre table blockquote figure form ul ol dl');
const INLINE = words('a b i em strong code span sub sup u s mark small kbd abbr wbr');

interface Element {
  name: string;
  start: number;
  hidden: boolean;
  inContent: boolean;
  isScript: boolean;
}

/** Text that a reader may see. A `<template>` or a `hidden` element counts: tabs and dialogs wait there to be shown. */
interface TextSpan extends Span {
  text: string;
}

export async function html(lines: Lines, parseCode: ParseCode): Promise<Layout> {
  const { layout, runs, scripts, handlers } = readPage(lines);
  const parsed = await parseScripts(lines, scripts, parseCode);
  const code = [...scripts.filter((script) => isSearched(script, lines, parsed)), ...handlers].sort(byStart);
  const codeRuns = code.map((span) => ({ ...span, text: `\n${lines.text.slice(span.start, span.end)}` }));
  const searched = [...runs, ...codeRuns].sort(byStart);
  const page = withScripts(layout, parsed, code, lines);
  return { ...page, describe: (piece) => ({ ...page.describe?.(piece), searchText: textWithin(searched, piece) }) };
}

const byStart = (a: Span, b: Span) => a.start - b.start;

/** `handlers` are attributes such as `onclick`. */
function readPage(lines: Lines): { layout: Layout; runs: TextSpan[]; scripts: Span[]; handlers: Span[] } {
  const scripts: Span[] = [];
  const handlers: Span[] = [];
  const cutCosts = paragraphCosts(lines);
  const runs: TextSpan[] = [];
  const headings: Heading[] = [];
  const open: Element[] = [];
  let [gap, headingRuns] = ['', 0];
  const parser: Parser = new Parser({
    onattribute(name, value, quote) {
      if (!/^on[a-z]{3,}$/.test(name) || !quote || !value.includes('(')) return;
      const end = parser.endIndex - 1;
      handlers.push({ start: lines.text.lastIndexOf(quote, end - 1) + 1, end });
      gap = '\n';
    },
    onopentag(name, attributes) {
      if (open.length > DEEPEST_NESTING) throw new LimitExceeded(`it nests more than ${DEEPEST_NESTING} levels deep`);
      const start = parser.startIndex;
      const { hidden = false, inContent = false } = open.at(-1) ?? {};
      open.push({
        name,
        start,
        hidden: hidden || isBoilerplate(name, attributes, inContent),
        inContent: inContent || /^(?:main|article|section)$/.test(name),
        isScript: name === 'script' && isJavaScript(attributes.type),
      });
      if (!INLINE.has(name)) gap = '\n';
      if (/^h[1-6]$/.test(name)) headingRuns = runs.length;
      if (BLOCKS.has(name)) cutCosts[lines.rowAt(start)] = costAtDepth(open.length);
    },
    ontext(text) {
      if (open.at(-1)?.isScript && !isMinified(text))
        scripts.push({ start: parser.startIndex, end: parser.endIndex + 1 });
      if (open.at(-1)?.hidden) return;
      runs.push({ start: parser.startIndex, end: parser.endIndex + 1, text: gap + text });
      gap = '';
    },
    onclosetag(name) {
      const element = open.at(-1)?.name === name ? open.pop() : undefined;
      if (!INLINE.has(name)) gap = '\n';
      if (!element || element.hidden) return;
      const rows = { firstRow: lines.rowAt(element.start), lastRow: lines.rowAt(parser.endIndex) };
      if (name === 'pre' || name === 'table') keepWhole(lines, cutCosts, rows);
      if (!/^h[1-6]$/.test(name) || rows.firstRow < (headings.at(-1)?.lastRow ?? 0)) return;
      const title = runs
        .slice(headingRuns, headingRuns + 50)
        .map(({ text }) => text)
        .join('');
      headings.push({
        ...rows,
        title: title.replace(/\s+/g, ' ').trim(),
        titleRow: rows.firstRow,
        level: Number(name[1]),
      });
    },
  });
  parser.end(lines.text);
  return { layout: sectionLayout(lines, cutCosts, headings), runs, scripts, handlers };
}

function isBoilerplate(name: string, attributes: Record<string, string>, inContent: boolean): boolean {
  // Within an article, a header holds its title and an aside its notes.
  if (name === 'header' || name === 'aside') return !inContent;
  return BOILERPLATE.has(name) || BOILERPLATE_ROLES.has(attributes.role ?? '') || attributes.class === 'headerlink';
}

function textWithin(runs: TextSpan[], piece: Span): string {
  return overlapping(runs, piece)
    .map(({ start, end, text }) => {
      // An entity is a run of its own, so a run that crosses the piece's edge is the source as it stands.
      const from = start < piece.start ? text.length - (end - piece.start) : 0;
      return text.slice(from, text.length - Math.max(0, end - piece.end));
    })
    .join('')
    .replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' '))
    .trim();
}
