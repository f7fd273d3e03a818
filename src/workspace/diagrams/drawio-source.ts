// Where draw.io keeps a diagram's XML: in a file of its own, within an SVG or a PNG, and each page perhaps compressed.
import zlib from 'node:zlib';
import { codeOf } from '../../text/errors';
import { decode } from '../decode';
import { checkPageCount, LIMITS, megabytes, FileRejected } from '../limits';
import { keepOnly, named, readXml, textOf, type XmlElement } from '../xml';

export interface DiagramPage {
  name?: string;
  /** Its `mxCell` elements, and the `object` elements that wrap a cell to give it properties. */
  cells: XmlElement[];
}

const PNG = '89504e470d0a1a0a';
const CELLS = ['mxCell', 'object', 'UserObject'];

const parse = (xml: string) =>
  readXml(xml, keepOnly('svg', 'mxfile', 'diagram', 'mxGraphModel', ...CELLS), (name) => name === 'diagram');
const cellsOf = (model?: XmlElement) => named(model?.children ?? [], ...CELLS);
/** XML that was encoded for a URL starts with `%3C`. */
const unescaped = (xml: string) => (xml.startsWith('%') ? decodeURIComponent(xml) : xml);

/** Nothing for an SVG that was exported without its diagram. */
export function pagesIn(bytes: Buffer): DiagramPage[] | undefined {
  const xml = bytes.toString('hex', 0, 8) === PNG ? xmlInPng(bytes) : (decode(bytes) ?? '');
  if (/^<{7} /m.test(xml)) throw new Error('it holds a merge conflict');
  let nodes = parse(xml);
  const [svg] = named(nodes, 'svg');
  if (svg && !svg.attributes.content) return undefined;
  if (svg?.attributes.content) nodes = parse(unescaped(svg.attributes.content));
  const [root] = named(nodes, 'mxfile', 'mxGraphModel');
  if (!root) throw new Error('it holds no diagram');
  if (root.name === 'mxGraphModel') return [{ cells: cellsOf(root) }];
  const diagrams = named(root.children, 'diagram');
  checkPageCount(diagrams.length, 'pages');
  let room = LIMITS.unpackedBytes;
  return diagrams.map(({ attributes: { name }, children }) => {
    const packed = textOf(children).trim();
    const unpacked = packed && inflate(zlib.inflateRawSync, Buffer.from(packed, 'base64'), room);
    room -= unpacked.length;
    return { name, cells: cellsOf(named(packed ? parse(unescaped(unpacked)) : children, 'mxGraphModel')[0]) };
  });
}

function inflate(method: typeof zlib.inflateSync, packed: Buffer, room: number): string {
  try {
    return method(packed, { maxOutputLength: Math.max(1, room) }).toString();
  } catch (cause) {
    if (codeOf(cause) !== 'ERR_BUFFER_TOO_LARGE') throw new Error('its compressed data is damaged', { cause });
    throw new FileRejected(`too large: unpacks to over the limit of ${megabytes(LIMITS.unpackedBytes)}`);
  }
}

/** Each chunk of a PNG is a length, a type, its data and a checksum. */
function xmlInPng(bytes: Buffer): string {
  for (let at = PNG.length / 2; at + 8 <= bytes.length; at += bytes.readUInt32BE(at) + 12) {
    const data = bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at));
    const keyword = /^(tEXt|zTXt)(mxfile|mxGraphModel)\0/.exec(bytes.toString('latin1', at + 4, at + 24));
    if (!keyword) continue;
    const value = data.subarray(data.indexOf(0) + 1);
    return unescaped(
      keyword[1] === 'tEXt' ? value.toString() : inflate(zlib.inflateSync, value.subarray(1), LIMITS.unpackedBytes),
    );
  }
  throw new FileRejected('image without its diagram: export it from draw.io with "Include a copy of my diagram"');
}
