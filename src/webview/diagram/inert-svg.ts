// Rebuilds a picture from its shapes and texts alone, so that it can run, load and link to nothing.
import { h, type ComponentChild } from 'preact';

const words = (list: string) => new Set(list.split(/\s+/));

const ELEMENTS = words(`svg g defs marker clipPath linearGradient stop path rect circle ellipse line polyline polygon
  text tspan`);
const ATTRIBUTES = words(`id viewBox transform d points x y dx dy x1 y1 x2 y2 cx cy r rx ry width height opacity fill
  fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin paint-order
  font-family font-size font-style font-weight text-anchor text-decoration dominant-baseline clip-path marker-start
  marker-end markerWidth markerHeight markerUnits refX refY orient offset stop-color gradientUnits`);

/** An address other than `#id`. In CSS, a backslash could spell one. */
const MAY_LOAD = /url\((?!#)|image|\\/i;

/** `name: value`, for the custom properties that hold Mermaid's colours. */
const VARIABLE = /(?:^|;)\s*(--_[\w-]+):([^;]*)/g;

export function inertSvg(text: string): ComponentChild {
  // The page's policy forbids style attributes and elements, even while they are only being parsed.
  const unstyled = text
    .replace(/<style[^]*?<\/style>/g, '')
    .replace(/<[^>]*>/g, (tag) => tag.replace(' style="', ' data-style="'));
  const picture = new DOMParser().parseFromString(unstyled, 'image/svg+xml');
  if (picture.querySelector('parsererror')) throw new Error('The picture is not well-formed.');
  return rebuilt(picture.documentElement);
}

function rebuilt(node: Node): ComponentChild {
  if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? node.textContent : null;
  // What a link holds is drawn, without the link.
  const tag = node.localName === 'a' ? 'g' : node.localName;
  if (!ELEMENTS.has(tag)) return null;
  const children = [...node.childNodes].map(rebuilt);
  if (node.localName === 'a') return children;
  const attributes = [...node.attributes]
    .filter(({ name }) => ATTRIBUTES.has(name))
    .map(({ name, value }) => [name, value]);
  const variables = [...(node.getAttribute('data-style') ?? '').matchAll(VARIABLE)].map((match) => match.slice(1));
  return h(tag, { ...harmless(attributes), style: harmless(variables) }, children);
}

const harmless = (pairs: string[][]): Record<string, string> =>
  Object.fromEntries(pairs.flatMap(([name = '', value = '']) => (MAY_LOAD.test(value) ? [] : [[name, value]])));
