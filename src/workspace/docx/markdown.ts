import { blocksOnOneLine, tableOf, withNotes, blocksToMarkdown, type Block, type Role } from '../office/blocks';
import { named, textOf, type XmlElement, type XmlNode } from '../xml';
import { NOTE_REFERENCES } from './content';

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
  const text = blocksToMarkdown(blocksOf(body, context));
  const noteLines: string[] = [];
  // A note may cite another, which this loop then reaches too.
  for (const note of cited) noteLines.push(oneLineOf(note, context));
  return withNotes(text, noteLines);
}

const isDeleted = (element: XmlElement) => named(element.children, 'w:del').length > 0;

function blocksOf(nodes: XmlNode[], context: Context, blocks: Block[] = []): Block[] {
  /** The text of paragraphs whose end was deleted. It starts the next. */
  let carried = '';
  const elements = named(nodes, 'w:p', 'w:tbl');
  elements.forEach((element, at) => {
    if (element.name === 'w:tbl') return void blocks.push(table(element, context));
    const text = carried + inline(element, context);
    const joinsNext = isDeleted(element) && elements[at + 1]?.name === 'w:p';
    carried = joinsNext ? text : '';
    if (!joinsNext) blocks.push({ text, ...context.roleOf(element) });
    // Adds the blocks of the paragraph's text boxes.
    blocksOf(element.children, context, blocks);
  });
  return blocks;
}

function inline({ children }: XmlElement, { cite }: Context): string {
  const text = children.map((node) => {
    if (typeof node === 'string') return node;
    return NOTE_REFERENCES.includes(node.name) ? cite(node) : '';
  });
  // Ruby readings (pronunciation hints) go at the end, because beside their words they would break up the phrase.
  const readings = named(children, 'w:rt').map((reading) => textOf(reading.children));
  return (text.join('') + (readings.length > 0 ? ` (${readings.join(' ')})` : '')).replaceAll('\u00ad', '');
}

const oneLineOf = ({ children }: XmlElement, context: Context) => blocksOnOneLine(blocksOf(children, context));

function table({ children }: XmlElement, context: Context): Block {
  const rows = named(children, 'w:tr').filter((row) => !isDeleted(row));
  return tableOf(rows.map((row) => named(row.children, 'w:tc').map((cell) => oneLineOf(cell, context))));
}
