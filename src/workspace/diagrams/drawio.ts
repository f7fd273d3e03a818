import { Parser } from 'htmlparser2';
import { checkTextLength, FileRejected, refuseIfBroken } from '../limits';
import { oneLine, blocksToMarkdown } from '../office/blocks';
import { joinParts } from '../parts';
import type { Document } from '../workspace';
import { named, type XmlElement } from '../xml';
import { pagesIn, type DiagramPage } from './drawio-source';
import { readSvg } from './svg';

interface Cell {
  id?: string;
  label: string;
  /** The attributes of its `mxCell`. */
  attributes: Record<string, string | undefined>;
}

/** A label is repeated for each arrow and each shape within it, so there it is cut to this. */
const LONGEST_REPEATED_LABEL = 80;
const INLINE_TAGS = new Set(['a', 'b', 'i', 'u', 'em', 'strong', 'span', 'font', 'sub', 'sup', 'code']);

/** Each page of a draw.io diagram: its shapes, then its arrows as `from -> to: label`. */
export function readDrawio(bytes: Buffer): Document {
  const pages = refuseIfBroken('draw.io diagram', () => pagesIn(bytes));
  if (!pages) return readSvg(bytes);
  let length = 0;
  const document = joinParts(
    pages.map((page, at) => {
      const text = pageText(page);
      checkTextLength((length += text.length));
      return { page: at + 1, text };
    }),
  );
  if (document.text === '') throw new FileRejected('diagram without text');
  return document;
}

function pageText({ name = '', cells: elements }: DiagramPage): string {
  const cells = elements.map(cellOf);
  const byId = new Map(cells.map((cell) => [cell.id, cell]));
  const labelOf = (id?: string) => (id && byId.get(id)?.label.slice(0, LONGEST_REPEATED_LABEL)) || '';
  /** Labels that were dragged onto an arrow are cells within it. */
  const arrowLabels = new Map(
    cells.filter(({ attributes }) => attributes.edge === '1').map((arrow) => [arrow, [arrow.label]]),
  );
  const shapes: string[] = [];
  for (const cell of cells.filter((one) => one.label && !arrowLabels.has(one))) {
    const parent = byId.get(cell.attributes.parent ?? '');
    const onArrow = parent && arrowLabels.get(parent);
    const container = parent?.attributes.vertex === '1' && labelOf(parent.id);
    if (onArrow) onArrow.push(cell.label);
    else shapes.push(container ? `${cell.label} (in ${container})` : cell.label);
  }
  const arrows = [...arrowLabels].map(([{ attributes }, labels]) => {
    const [from, to] = [labelOf(attributes.source), labelOf(attributes.target)];
    return [from && to && link(from, to, attributes.style), oneLine(labels.join(' '))].filter(Boolean).join(': ');
  });
  const body = [shapes, arrows].map((lines) => ({ kind: 'text' as const, text: lines.filter(Boolean).join('\n') }));
  if (body.every(({ text }) => text === '')) return '';
  // A page that nobody has named is called Page-1, in the language of its author.
  return blocksToMarkdown([{ kind: 'heading', level: 1, text: /^\p{L}+-\d+$/u.test(name) ? '' : name }, ...body]);
}

/** Unless its style says otherwise, an arrow has a head only at its target. */
function link(from: string, to: string, style = ''): string {
  const [atStart, atEnd] = [/\bstartArrow=(?!none)\w/.test(style), !/\bendArrow=none/.test(style)];
  if (atStart && !atEnd) return `${to} -> ${from}`;
  return `${from} ${atStart ? '<->' : atEnd ? '->' : '--'} ${to}`;
}

function cellOf(element: XmlElement): Cell {
  const own = element.attributes;
  const { attributes } = named(element.children, 'mxCell')[0] ?? element;
  let label = own.label ?? own.value ?? '';
  // The shapes of C4 and others show their properties through placeholders such as %c4Name%.
  if (own.placeholders === '1') {
    let length = label.length;
    label = label.replace(/%([\w-]+)%/g, (placeholder, property: string) => {
      const value = (Object.hasOwn(own, property) ? own[property] : undefined) ?? placeholder;
      checkTextLength((length += value.length));
      return value;
    });
  }
  return {
    id: own.id,
    attributes,
    label: oneLine(/\bhtml=1/.test(attributes.style ?? '') ? withoutTags(label) : label),
  };
}

function withoutTags(html: string): string {
  let text = '';
  let isCode = false;
  const atTag = (name: string, opens: boolean) => {
    isCode = opens && (name === 'style' || name === 'script');
    if (!INLINE_TAGS.has(name)) text += ' ';
  };
  new Parser({
    onopentagname: (name) => atTag(name, true),
    onclosetag: (name) => atTag(name, false),
    ontext: (words) => void (text += isCode ? '' : words),
  }).end(html);
  return text;
}
