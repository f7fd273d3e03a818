import { Parser } from 'htmlparser2';

export interface XmlElement {
  /** With the usual prefix of its namespace, whichever the file uses. */
  name: string;
  /** By their names without a prefix. The id of a relationship is `r:id`, since an element may have its own too. */
  attributes: Record<string, string>;
  children: XmlNode[];
}

export type XmlNode = XmlElement | string;

/** Returns the nodes that replace an element. Its children have been replaced already. */
export type Reduce = (element: XmlElement, parent: string) => XmlNode[];

const DEEPEST_NESTING = 1000;
const isWordText = (name: string): boolean => name === 'w:t' || name === 'm:t';
/** The endings fit both the transitional and the strict namespaces. */
const PREFIXES = Object.entries({
  w: /wordprocessingml\/(?:2006\/)?main$/,
  m: /officeDocument\/(?:2006\/)?math$/,
  x: /spreadsheetml\/(?:2006\/)?main$/,
  p: /presentationml\/(?:2006\/)?main$/,
  a: /drawingml\/(?:2006\/)?main$/,
  r: /officeDocument\/(?:2006\/)?relationships$/,
  office: /opendocument:xmlns:office:1\.0$/,
  style: /opendocument:xmlns:style:1\.0$/,
  text: /opendocument:xmlns:text:1\.0$/,
  table: /opendocument:xmlns:table:1\.0$/,
  draw: /opendocument:xmlns:drawing:1\.0$/,
  presentation: /opendocument:xmlns:presentation:1\.0$/,
  mc: /markup-compatibility\/2006$/,
  rel: /package\/2006\/relationships$/,
});

/**
 * Reduces each element as it ends. A tree of all the markup would take a hundred times the size of the file. Text is
 * kept only in the elements that `holdsText` names. Entities that the file declares itself are never expanded.
 */
export function readXml(xml: string, reduce: Reduce, holdsText = isWordText): XmlNode[] {
  const root: XmlElement = { name: '', attributes: {}, children: [] };
  const open: XmlElement[] = [];
  const prefixes = new Map<string, string>();
  const isRelationshipId = (key: string) => key.endsWith(':id') && prefixes.get(key.slice(0, -':id'.length)) === 'r';
  let selfClosedAt = -1;
  const parser: Parser = new Parser(
    {
      onopentag(tag, written) {
        if (open.length > DEEPEST_NESTING) throw new Error(`its XML nests more than ${DEEPEST_NESTING} levels deep`);
        const attributes: XmlElement['attributes'] = {};
        for (const [key, value] of Object.entries(written)) {
          const usual = key.startsWith('xmlns') && PREFIXES.find(([, address]) => address.test(value))?.[0];
          if (usual) prefixes.set(key.slice('xmlns:'.length), usual);
          else attributes[isRelationshipId(key) ? 'r:id' : key.slice(key.indexOf(':') + 1)] = value;
        }
        const colon = tag.indexOf(':');
        const prefix = prefixes.get(tag.slice(0, Math.max(colon, 0)));
        open.push({ name: prefix ? `${prefix}:${tag.slice(colon + 1)}` : tag, attributes, children: [] });
        if (xml[parser.endIndex - 1] === '/') selfClosedAt = open.length;
      },
      ontext(text) {
        const element = open.at(-1);
        if (element && holdsText(element.name)) element.children.push(text);
      },
      onclosetag(_, isImplied) {
        if (isImplied && selfClosedAt !== open.length) throw new Error('its XML is damaged');
        selfClosedAt = -1;
        const [element, parent = root] = [open.pop(), open.at(-1)];
        for (const node of element ? reduce(element, parent.name) : []) parent.children.push(node);
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return root.children;
}

/** Keeps the elements with these names, and puts their children in the place of all others. */
export function keepOnly(...names: string[]): Reduce {
  const kept = new Set(names);
  return (element) => (kept.has(element.name) ? [element] : element.children);
}

/** For `mc:AlternateContent`, which holds one content in several forms, for newer and older programs. */
export const firstAlternative: Reduce = ({ children }) =>
  named(children, 'mc:Choice', 'mc:Fallback').find((form) => form.children.length > 0)?.children ?? [];

export function named(nodes: XmlNode[], ...names: string[]): XmlElement[] {
  return nodes.filter((node): node is XmlElement => typeof node !== 'string' && names.includes(node.name));
}

/** The `val` of the child with this name. */
export function valueOf(element: XmlElement | undefined, name: string): string | undefined {
  return named(element?.children ?? [], name)[0]?.attributes.val;
}

/** The text among the nodes, without that within elements. */
export function textOf(nodes: XmlNode[]): string {
  return nodes.filter((node) => typeof node === 'string').join('');
}
