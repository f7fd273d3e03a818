// Where the blocks and the code of a Markdown text stand, by markdown-it, which also draws it in the chat.
import markdownIt from 'markdown-it';
import type { Span } from '../answer';

export interface Block extends Span {
  /** `listed` is a paragraph in a list or a quotation. `row` is a table's. */
  kind: 'code' | 'listed' | 'row' | 'text';
}

type Parser = ReturnType<typeof markdownIt>;

let blockParser: Parser | undefined;
let codeParser: Parser | undefined;

/** The innermost blocks, in order. Each spans whole lines, without the last line break. */
export function blocksOf(text: string): Block[] {
  blockParser ??= markdownIt({ html: false }).disable(['inline', 'reference']);
  const rowStarts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  // A stray carriage return would be a line break to the parser.
  return blockParser.parse(text.replaceAll('\r', ' '), {}).flatMap(({ type, map, level }): Block[] => {
    const isCode = type === 'fence' || type === 'code_block';
    if (!map || !(isCode || ['paragraph_open', 'heading_open', 'tr_open'].includes(type))) return [];
    const kind = isCode
      ? 'code'
      : type === 'tr_open'
        ? 'row'
        : type === 'paragraph_open' && level > 0
          ? 'listed'
          : 'text';
    return [{ kind, start: rowStarts[map[0]] ?? 0, end: (rowStarts[map[1]] ?? text.length + 1) - 1 }];
  });
}

/** Inline tokens have no positions, so the rule for backticks is wrapped to note them in the parser's `env`. */
function createCodeParser(): Parser {
  const parser = markdownIt('zero').enable('backticks');
  const backticks = parser.inline.ruler.getRules('').at(-1);
  parser.enable('escape').inline.ruler.at('backticks', (state, silent) => {
    const start = state.pos;
    const isBackticks = backticks?.(state, silent) ?? false;
    // The rule also passes over a run of backticks that nothing closes.
    if (/[^`]/.test(state.src.slice(start, state.pos))) (state.env.spans as Span[]).push({ start, end: state.pos });
    return isBackticks;
  });
  return parser;
}

/** Code cannot run from one cell of a table into the next. */
const CELL = /(?:\\\||[^|])+/g;
const WHOLE = /[^]+/g;

/** The inline code of one block, with its backticks. */
export function inlineCodeIn(text: string, block: Block): Span[] {
  const parts = [...text.slice(block.start, block.end).matchAll(block.kind === 'row' ? CELL : WHOLE)];
  return parts.flatMap(({ 0: source, index }) => {
    if (!source.includes('`')) return [];
    const spans: Span[] = [];
    codeParser ??= createCodeParser();
    codeParser.inline.parse(source, codeParser, { spans }, []);
    return spans.map(({ start, end }) => ({ start: block.start + index + start, end: block.start + index + end }));
  });
}
