import { decode } from '../decode';
import { FileRejected, refuseIfBroken } from '../limits';
import { oneLine } from '../office/blocks';
import { wrongExtension } from '../office/other-format';
import type { Document } from '../workspace';
import { named, readXml, textOf, type XmlElement, type XmlNode } from '../xml';

/** `foreignObject` holds HTML, as in Mermaid's diagrams, and `flowRoot` the wrapped text of older Inkscapes. */
const DRAWS_TEXT = /<(?:\w+:)?(?:text|foreignObject|flowRoot)[\s>]/;
/** Graphviz names each edge in a `title`, as `a->b`. */
const LABELS = new Set(['text', 'foreignObject', 'flowRoot', 'title', 'desc']);
const LEFT_OUT = new Set(['style', 'script', 'metadata']);
const STARTS_LINE = new Set(['br', 'div', 'p', 'li', 'td', 'th', 'flowPara']);
/** draw.io adds one of these to every SVG, for viewers that cannot draw HTML. */
const FALLBACK_NOTICE = /^(?:Viewer does not support full SVG 1\.1|Text is not SVG - cannot display)$/;

const withoutText = () => new FileRejected('image without text');

/** The labels of a drawing, one on each line, in the order in which they are drawn. */
export function readSvg(bytes: Buffer): Document {
  const xml = decode(bytes);
  if (xml === undefined) throw wrongExtension('compressed SVG or another picture', 'SVG');
  if (!/<(?:\w+:)?svg[\s>/]/.test(xml)) throw new FileRejected('broken SVG: it has no svg element');
  // Most SVG files are icons, whose title alone would only crowd the results.
  if (!DRAWS_TEXT.test(xml)) throw withoutText();
  const labels = refuseIfBroken('SVG', () =>
    named(
      readXml(xml, reduce, () => true),
      'label',
    ),
  );
  const lines = labels
    .map(({ children }) => oneLine(textOf(children)))
    .filter((line) => line && !FALLBACK_NOTICE.test(line));
  if (lines.length === 0) throw withoutText();
  return { text: lines.filter((line, at) => line !== lines[at - 1]).join('\n') };
}

function reduce({ name: written, attributes, children }: XmlElement): XmlNode[] {
  const name = written.slice(written.indexOf(':') + 1);
  if (LEFT_OUT.has(name)) return [];
  if (LABELS.has(name)) return [{ name: 'label', attributes: {}, children }, ...named(children, 'label')];
  // One label in several forms, of which a viewer draws the first that it can.
  if (name === 'switch') {
    const forms = children.filter((child) => typeof child !== 'string');
    const isOneLabel = forms.length === 2 && oneLine(textOf(forms[0]?.children ?? [])) !== '';
    return isOneLabel ? forms.slice(0, 1) : forms;
  }
  const startsLine = STARTS_LINE.has(name) || (name === 'tspan' && ('y' in attributes || 'dy' in attributes));
  return startsLine ? [' ', ...children, ' '] : children;
}
