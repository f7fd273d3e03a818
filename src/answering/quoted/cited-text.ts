import { extractedFormatOf } from '../../text/extracted';
import type { Passage } from '../../text/passage';
import type { Answer, Citation } from '../answer';
import { codeBlock } from '../markdown';

/** Stands for lines that are left out of a code block. */
export const GAP = '⋮';

/** Markdown that is written piece by piece, with a citation for each passage that it quotes. */
export class CitedText implements Pick<Answer, 'text' | 'sources' | 'citations'> {
  text = '';
  readonly sources: Passage[] = [];
  readonly citations: Citation[] = [];

  write(text: string): this {
    this.text += text;
    return this;
  }

  cite(source: Passage): this {
    const { path, startLine, endLine, text } = source;
    const known = this.sources.findIndex(
      (each) => each.path === path && each.startLine === startLine && each.text === text,
    );
    const number = known < 0 ? this.sources.push(source) : known + 1;
    const start = this.write(' ').text.length;
    const end = this.write(`[${number}]`).text.length;
    this.citations.push({ source: number, check: 'matched', path, startLine, endLine, start, end });
    return this;
  }

  /** One code block of the parts of a file. `indent` puts it into an item of a list. */
  quote(parts: Passage[], indent = ''): this {
    const [first] = parts;
    if (!first) return this;
    const isAfterGap = ({ startLine }: Passage, at: number) => at > 0 && startLine > (parts[at - 1]?.endLine ?? 0) + 1;
    const lines = parts.flatMap((part, at) => (isAfterGap(part, at) ? [GAP, part.text] : [part.text])).join('\n');
    const block = codeBlock(indent ? withoutMargin(lines) : lines, extractedFormatOf(first.path) ? '' : first.path);
    return this.write(`\n\n${block.replace(/^(?=.)/gm, indent)}`);
  }
}

function withoutMargin(text: string): string {
  const lines = text.split('\n');
  const margin = Math.min(...lines.flatMap((line) => (line === GAP || !line.trim() ? [] : line.search(/\S/))));
  return lines.map((line) => (line === GAP ? line : line.slice(margin))).join('\n');
}
