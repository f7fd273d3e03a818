import { DomUtils, parseDocument } from 'htmlparser2';

type Node = ReturnType<typeof parseDocument>['children'][number];
type Element = Extract<Node, { attribs: unknown }>;

const LISTS = ['ul', 'ol'];

/** Markdown's blocks, for the few tags that mammoth writes. Inline text stays as it is, so that it can be quoted. */
export function htmlToMarkdown(html: string): string {
  return blocks(parseDocument(html).children).join('\n\n');
}

function blocks(nodes: Node[]): string[] {
  return nodes.map(block).filter((text) => text.trim() !== '');
}

function block(node: Node): string {
  if (!('attribs' in node)) return inline(node);
  if (node.name === 'table') return table(node);
  if (LISTS.includes(node.name)) return list(node, '').join('\n');
  if (node.name === 'pre') return `\`\`\`\n${inline(node)}\n\`\`\``;
  const level = /^h([1-6])$/.exec(node.name)?.[1];
  // A paragraph that happens to start like a heading or a fence must not become one.
  if (!level)
    return inline(node)
      .trim()
      .replace(/^(?=#{1,6} |```|~~~)/gm, '\\');
  const title = oneLine([node]);
  return title && `${'#'.repeat(Number(level))} ${title}`;
}

function list(node: Element, indent: string): string[] {
  return childrenNamed(node, 'li').flatMap((item, index) => {
    const marker = node.name === 'ol' ? `${index + 1}. ` : '- ';
    const inner = item.children.filter(isList).flatMap((nested) => list(nested, indent + ' '.repeat(marker.length)));
    return [indent + marker + oneLine(item.children.filter((child) => !isList(child))), ...inner];
  });
}

function table(node: Element): string {
  const rows = [...childrenNamed(node, 'thead', 'tbody'), node]
    .flatMap((group) => childrenNamed(group, 'tr'))
    .map((row) => childrenNamed(row, 'td', 'th').map((cell) => oneLine([cell]).replaceAll('|', '\\|')));
  const [header, ...body] = rows;
  if (!header) return '';
  return [header, header.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function inline(node: Node): string {
  if (!('attribs' in node)) return DomUtils.textContent(node);
  if (node.name === 'br') return '\n';
  if (node.attribs.href?.match(/^#\w+note-ref-/)) return '';
  const text = node.children.map(inline).join('');
  return ['p', 'li'].includes(node.name) || /^h\d$/.test(node.name) ? `${text}\n` : text;
}

function oneLine(nodes: Node[]): string {
  return nodes.map(inline).join('').replace(/\s+/g, ' ').trim();
}

function isList(node: Node): node is Element {
  return 'attribs' in node && LISTS.includes(node.name);
}

function childrenNamed(node: Element, ...names: string[]): Element[] {
  return node.children.filter((child): child is Element => 'attribs' in child && names.includes(child.name));
}
