import { Parser } from 'htmlparser2';
import { costAtDepth, type Layout } from '../layout';
import { DEEPEST_NESTING, LimitExceeded } from '../limits';
import { overlapping, type Lines, type Span } from '../lines';
import { keepWhole, sectioned, type Heading } from './sections';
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
}

/** Text that a reader may see. A `<template>` or a `hidden` element counts: tabs and dialogs wait there to be shown. */
interface Run extends Span {
  text: string;
}

export function html(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines);
  const runs: Run[] = [];
  const headings: Heading[] = [];
  const open: Element[] = [];
  let [gap, headingRuns] = ['', 0];
  const parser: Parser = new Parser({
    onopentag(name, attributes) {
      if (open.length > DEEPEST_NESTING) throw new LimitExceeded(`it nests more than ${DEEPEST_NESTING} levels deep`);
      const start = parser.startIndex;
      const { hidden = false, inContent = false } = open.at(-1) ?? {};
      open.push({
        name,
        start,
        hidden: hidden || isBoilerplate(name, attributes, inContent),
        inContent: inContent || /^(?:main|article|section)$/.test(name),
      });
      if (!INLINE.has(name)) gap = '\n';
      if (/^h[1-6]$/.test(name)) headingRuns = runs.length;
      if (BLOCKS.has(name)) cutCosts[lines.rowAt(start)] = costAtDepth(open.length);
    },
    ontext(text) {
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
  const layout = sectioned(lines, cutCosts, headings);
  return { ...layout, describe: (piece) => ({ ...layout.describe?.(piece), searchText: visibleText(runs, piece) }) };
}

function isBoilerplate(name: string, attributes: Record<string, string>, inContent: boolean): boolean {
  // Within an article, a header holds its title and an aside its notes.
  if (name === 'header' || name === 'aside') return !inContent;
  return BOILERPLATE.has(name) || BOILERPLATE_ROLES.has(attributes.role ?? '') || attributes.class === 'headerlink';
}

function visibleText(runs: Run[], piece: Span): string {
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
