// Headings, paragraphs, lists and tables of any word processor's format, written as Markdown.

/** What a paragraph is, as far as Markdown can say it. Levels count from 1 for headings, and from 0 for items. */
export type Role =
  { kind: 'heading'; level: number } | { kind: 'item'; level: number; numbered: boolean } | { kind: 'code' | 'text' };

export type Block = { text: string } & (Role | { kind: 'table' });

export const DEEPEST_HEADING = 6;
export const DEEPEST_LIST_LEVEL = 8;

export const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

/** The text of blocks on one line, for a cell or a note. A table among them loses its `|` and `---` marks. */
export function blocksOnOneLine(blocks: Block[]): string {
  const texts = blocks.map(({ kind, text }) =>
    kind === 'table' ? text.replace(/^(?:\| --- )+\|$|(?<!\\)\||\\(?=\|)/gm, '') : text,
  );
  return oneLine(texts.join(' '));
}

/** The first row is the header. */
export function tableOf(rows: string[][]): Block {
  const [header, ...body] = rows.map((cells) => cells.map((cell) => oneLine(cell).replaceAll('|', '\\|')));
  if (!header || !rows.some((cells) => cells.some(Boolean))) return { kind: 'table', text: '' };
  const lines = [header, header.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`);
  return { kind: 'table', text: lines.join('\n') };
}

/** The notes follow as a last list. */
export function withNotes(text: string, notes: string[]): string {
  return [text, notes.map((note, at) => `${at + 1}. ${note}`).join('\n')].filter(Boolean).join('\n\n');
}

/** A slide's title comes first, wherever it is drawn, and the speaker's notes last. */
export function slideText(blocks: Block[], notes: Block[]): string {
  const titles = blocks.filter(({ kind }) => kind === 'heading');
  const spoken = blocksToMarkdown(notes);
  const shown = blocksToMarkdown([...titles, ...blocks.filter(({ kind }) => kind !== 'heading')]);
  return [shown, spoken && `Speaker notes:\n${spoken}`].filter(Boolean).join('\n\n');
}

/** Neighbouring items are one list, and neighbouring lines of code one fence. */
export function blocksToMarkdown(blocks: Block[]): string {
  const runs: Block[][] = [];
  for (const block of blocks.filter(({ kind, text }) => kind === 'code' || text.trim())) {
    const run = runs.at(-1);
    if (run?.[0]?.kind === block.kind && (block.kind === 'item' || block.kind === 'code')) run.push(block);
    else runs.push([block]);
  }
  return runs.map(runToMarkdown).filter(Boolean).join('\n\n');
}

function runToMarkdown(run: Block[]): string {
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
