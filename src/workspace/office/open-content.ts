// What the three OpenDocument formats share: the file that holds the content, and the markup within a paragraph.
import { keepOnly, readXml, type Reduce, type XmlElement, type XmlNode } from '../xml';
import { xmlOf, type Archive, type OfficeFormat } from './archive';
import { encrypted } from './other-format';

const BODIES = { ODT: 'office:text', ODS: 'office:spreadsheet', ODP: 'office:presentation' };
/** Deleted text, comments, and what a field such as a slide's number last showed. */
const LEFT_OUT = new Set([
  ...['text:tracked-changes', 'table:tracked-changes', 'office:annotation', 'officeooo:annotation'],
  ...['text:note-citation', 'text:ruby-text', 'text:number', 'text:page-number', 'text:index-title-template'],
]);
/** Spaces that were typed. Any other white space is the XML's own layout, and counts as one space. */
const SPACES = new Map([
  ['text:s', ' '],
  ['text:tab', '\t'],
  ['text:line-break', '\n'],
]);
const LONGEST_RUN_OF_SPACES = 200;

export const PARAGRAPHS = ['text:p', 'text:h'];

/** The children of the document's body. `reduce` sees every element but those of spaces and of what is left out. */
export function readBody(archive: Archive, format: OfficeFormat & keyof typeof BODIES, reduce: Reduce): XmlNode[] {
  if (xmlOf(archive, 'meta-inf/manifest.xml').includes(':encryption-data')) throw encrypted(format);
  let body: XmlElement | undefined;
  const keepSpaces = keepOnly(...SPACES.keys());
  readXml(
    xmlOf(archive, 'content.xml'),
    (element, parent) => {
      if (element.name === BODIES[format]) body = element;
      if (element === body || LEFT_OUT.has(element.name)) return [];
      return (SPACES.has(element.name) ? keepSpaces : reduce)(element, parent);
    },
    (name) => name.startsWith('text:'),
  );
  if (!body) throw new Error('it holds no document');
  return body.children;
}

/**
 * The text of a paragraph. `textOfOther` gives the text for any other element within it, such as the mark of a note.
 */
export function paragraphText(
  { children }: XmlElement,
  textOfOther: (element: XmlElement) => string = () => '',
): string {
  const texts = children.map((node) => {
    if (typeof node === 'string') return node.replace(/[ \t\n]+/g, ' ');
    return SPACES.get(node.name)?.repeat(countOf(node.attributes.c, LONGEST_RUN_OF_SPACES)) ?? textOfOther(node);
  });
  return texts.join('').replaceAll('\u00ad', '');
}

/** An attribute that counts from 1, such as how often a cell is repeated. */
export const countOf = (written: string | undefined, most = Infinity) =>
  Math.min(most, /^[1-9]\d{0,8}$/.test(written ?? '') ? Number(written) : 1);
