import MarkdownIt from 'markdown-it';
import { costAtDepth, CUT, type Layout } from '../layout';
import { LONGEST_NAME } from '../limits';
import type { Lines } from '../lines';
import { keepWhole, sectionLayout, type Heading } from './sections';
import { paragraphCosts } from './text';

// HTML is off, because an HTML block would swallow the headings and fences right below a tag, which are common in MDX.
const blockParser = new MarkdownIt({ html: false }).disable(['inline', 'reference']);
const titleParser = new MarkdownIt({ html: true });

const WHOLE_BLOCKS = new Set(['fence', 'code_block', 'table_open']);

export function markdown(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines).map((cost) => Math.max(cost, CUT.innerParagraph));
  const frontMatter = frontMatterOf(lines);
  const bodyRow = frontMatter ? frontMatter.lastRow + 1 : 0;
  const headings = frontMatter ? [frontMatter] : [];
  const tokens = blockParser.parse(withoutComments(lines.text.slice(lines.start(bodyRow))), {});
  tokens.forEach(({ type, tag, level, map }, index) => {
    if (!map || type === 'inline') return;
    const rows = { firstRow: bodyRow + map[0], lastRow: bodyRow + map[1] - 1 };
    const cost = cutCosts[rows.firstRow] ?? 0;
    // A block stays with the sentence that announces it.
    const announced = lines.at(lines.lastRowBefore(lines.start(rows.firstRow))).endsWith(':');
    if (cost < Infinity) cutCosts[rows.firstRow] = Math.min(cost, costAtDepth(level) + (announced ? CUT.nested : 0));
    if (WHOLE_BLOCKS.has(type)) keepWhole(lines, cutCosts, rows);
    if (type === 'heading_open' && level === 0) {
      const title = plainTitle(tokens[index + 1]?.content ?? '');
      headings.push({ ...rows, title, titleRow: rows.firstRow, level: Number(tag.slice(1)) });
    }
  });
  if (frontMatter) {
    keepWhole(lines, cutCosts, frontMatter);
    if (headings[1]?.title === frontMatter.title) headings.shift();
  }
  return sectionLayout(lines, cutCosts, headings);
}

/**
 * Hides headings inside HTML comments from the parser, without moving any row. A stray carriage return is replaced too,
 * since the parser would take it for a line break.
 */
function withoutComments(text: string): string {
  return text
    .replaceAll('\r', ' ')
    .replace(/^<!--(?:(?!<!--|```)[^]){0,20000}?-->/gm, (comment) => comment.replace(/^[#=-]/gm, 'x'));
}

/** Front matter is the outermost heading, if it has a title. */
function frontMatterOf(lines: Lines): Heading | undefined {
  const fence = lines.at(0).trimEnd();
  if (fence !== '---' && fence !== '+++') return undefined;
  const lastRow = lines.rows.findIndex((line, row) => row > 0 && line.trimEnd() === fence);
  if (lastRow < 0 || !/^(?:[\w"'-]+\s*[:=]|#|\[)/.test(lines.at(1))) return undefined;
  const titleRow = lines.rows.slice(0, lastRow).findIndex((line) => /^title\s*[:=]/.test(line));
  const title = lines
    .at(titleRow)
    .replace(/^title\s*[:=]/, '')
    .trim()
    .replace(/^(["'])(.*)\1$|^[>|][+-]?$/, '$2');
  return { firstRow: 0, lastRow, title, titleRow, level: 0 };
}

function plainTitle(source: string): string {
  const withoutAnchor = source.slice(0, 4 * LONGEST_NAME).replace(/\{(?:#[^{}]*|\/\*[^{}]*\*\/)\}$/, '');
  return (titleParser.parseInline(withoutAnchor, {})[0]?.children ?? [])
    .map(({ type, content }) => (type === 'text' || type === 'code_inline' ? content : type === 'softbreak' ? ' ' : ''))
    .join('')
    .trim();
}
