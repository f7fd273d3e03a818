import { hex } from 'dingbat-to-unicode';
import { EQUATION_LAYOUTS, EQUATION_PARTS } from './equations';
import { firstAlternative, keepOnly, readXml, textOf, type Reduce, type XmlElement, type XmlNode } from '../xml';

export const NOTE_REFERENCES = ['w:footnoteReference', 'w:endnoteReference'];

/** Any other element is replaced by its children, so text is found within whatever wraps it: links, fields, `w:dir`. */
const keepStructure = keepOnly(
  ...['w:body', 'w:footnote', 'w:endnote', 'w:tbl', 'w:tr', 'w:tc', 'w:pStyle', 'w:numId', 'w:ilvl', 'w:rt'],
  ...['mc:Choice', 'mc:Fallback', ...NOTE_REFERENCES, ...EQUATION_PARTS],
);

const nothing = () => [];
const lineBreak = () => ['\n'];

/** Among the properties of a paragraph or a row, it stays as a mark that the paragraph's end or the row is deleted. */
const deletion: Reduce = (element, parent) => (/^w:(?:rPr|trPr)$/.test(parent) ? [{ ...element, name: 'w:del' }] : []);

const RULES = new Map<string, Reduce>(
  Object.entries({
    // The children are copied to save memory: an array that was pushed to has spare capacity, and a copy does not.
    'w:p': (element) => (element.children.length > 0 ? [{ ...element, children: element.children.slice() }] : []),
    'w:br': lineBreak,
    'w:cr': lineBreak,
    'w:tab': (_, parent) => (parent === 'w:tabs' ? [] : ['\t']),
    'w:ptab': () => ['\t'],
    'w:noBreakHyphen': () => ['\u2011'],
    'w:sym': (element) => [symbolOf(element)],
    'w:del': deletion,
    'w:moveFrom': deletion,
    'w:rPr': ({ children }, parent) => (parent === 'w:pPr' ? children : []),
    'w:pPrChange': nothing,
    'w:rPrChange': nothing,
    'w:trPrChange': nothing,
    'mc:AlternateContent': firstAlternative,
    'm:oMath': ({ children }, parent) => (parent === 'm:oMathPara' ? ['\n', ...children] : children),
    'm:oMathPara': ({ children }) => [textOf(children), '\n'],
  } satisfies Record<string, Reduce>),
);

function symbolOf({ attributes: { font = '', char = '' } }: XmlElement): string {
  return (hex(font, char) ?? hex(font, char.replace(/^F0/i, '')))?.string ?? '';
}

/** The paragraphs, tables and notes of a part, with its tracked changes accepted and without its formatting. */
export function readContent(xml: string): XmlNode[] {
  return readXml(xml, (element, parent) => {
    const layout = EQUATION_LAYOUTS.get(element.name);
    return layout ? [layout(element)] : (RULES.get(element.name) ?? keepStructure)(element, parent);
  });
}
