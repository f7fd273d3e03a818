import { NOTE_REFERENCES } from './content';
import type { Role } from './styles';
import { named, textOf, type XmlElement, type XmlNode } from './xml';

type Block = { text: string } & (Role | { kind: 'table' });

interface Context {
  roleOf: (paragraph: XmlElement) => Role;
  /** Gives the note that a reference names the next number, and returns its mark. */
  cite: (reference: XmlElement) => string;
}

/** Markdown's blocks, with the notes as a last list. Inline text stays as it is, so that it can be quoted. */
export function toMarkdown(body: XmlNode[], notes: XmlElement[], roleOf: Context['roleOf']): string {
  const uncited = new Map(notes.map((note) => [`${note.name}Reference ${note.attributes.id}`, note]));
  const cited: XmlElement[] = [];
  const context: Context = {
    roleOf,
    cite({ name, attributes }) {
      const key = `${name} ${attributes.id}`;
      const note = uncited.get(key);
      uncited.delete(key);
      return note ? `[${cited.push(note)}]` : '';
    },
  };
  const text = written(blocksOf(body, context));
  const noteLines: string[] = [];
  for (const note of cited) noteLines.push(`${noteLines.length + 1}. ${oneLineOf(note, context)}`);
  return [text, noteLines.join('\n')].filter(Boolean).join('\n\n');
}

const isDeleted = (element: XmlElement) => named(element.children, 'w:del').length > 0;
const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

function blocksOf(nodes: XmlNode[], context: Context, blocks: Block[] = []): Block[] {
  /** The text of paragraphs whose end was deleted. It starts the next. */
  let carried = '';
  const elements = named(nodes, 'w:p', 'w:tbl');
  elements.forEach((element, at) => {
    if (element.name === 'w:tbl') return void blocks.push({ kind: 'table', text: table(element, context) });
    const text = carried + inline(element, context);
    const joinsNext = isDeleted(element) && elements[at + 1]?.name === 'w:p';
    carried = joinsNext ? text : '';
    if (!joinsNext) blocks.push({ text, ...context.roleOf(element) });
    // Those of its text boxes.
    blocksOf(element.children, context, blocks);
  });
  return blocks;
}

function inline({ children }: XmlElement, { cite }: Context): string {
  const text = children.map((node) => {
    if (typeof node === 'string') return node;
    return NOTE_REFERENCES.includes(node.name) ? cite(node) : '';
  });
  // Beside its word, a ruby reading would break up the phrase.
  const readings = named(children, 'w:rt').map((reading) => textOf(reading.children));
  return (text.join('') + (readings.length > 0 ? ` (${readings.join(' ')})` : '')).replaceAll('\u00ad', '');
}

function oneLineOf({ children }: XmlElement, context: Context): string {
  const texts = blocksOf(children, context).map(({ kind, text }) =>
    kind === 'table' ? text.replace(/^(?:\| --- )+\|$|(?<!\\)\||\\(?=\|)/gm, '') : text,
  );
  return oneLine(texts.join(' '));
}

function table({ children }: XmlElement, context: Context): string {
  const [header, ...body] = named(children, 'w:tr')
    .filter((row) => !isDeleted(row))
    .map((row) => named(row.children, 'w:tc').map((cell) => oneLineOf(cell, context).replaceAll('|', '\\|')));
  if (!header || ![header, ...body].some((cells) => cells.some(Boolean))) return '';
  return [header, header.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Neighbouring items are one list, and neighbouring lines of code one fence. */
function written(blocks: Block[]): string {
  const runs: Block[][] = [];
  for (const block of blocks.filter(({ kind, text }) => kind === 'code' || text.trim())) {
    const run = runs.at(-1);
    if (run?.[0]?.kind === block.kind && (block.kind === 'item' || block.kind === 'code')) run.push(block);
    else runs.push([block]);
  }
  return runs.map(writtenRun).filter(Boolean).join('\n\n');
}

function writtenRun(run: Block[]): string {
  const [first] = run;
  const text = run.map((block) => block.text).join('\n');
  if (first?.kind === 'item') return list(run.filter((block) => block.kind === 'item'));
  if (first?.kind === 'heading') return `${'#'.repeat(first.level)} ${oneLine(text)}`;
  if (first?.kind === 'code') return text.trim() && `\`\`\`\n${text}\n\`\`\``;
  // A paragraph that happens to start like a heading or a fence must not become one.
  return text.trim().replace(/^(?=#{1,6} |```|~~~)/gm, '\\');
}

function list(items: Extract<Block, { kind: 'item' }>[]): string {
  /** By level, the latest item. */
  const latest: { marker: string; count: number }[] = [];
  const lines = items.map(({ text, level, numbered }) => {
    const count = numbered ? (latest[level]?.count ?? 0) + 1 : 0;
    const marker = numbered ? `${count}. ` : '- ';
    latest.length = level;
    const indent = latest.map((outer) => ' '.repeat(outer.marker.length)).join('');
    latest.push({ marker, count });
    return indent + marker + oneLine(text);
  });
  return lines.join('\n');
}
