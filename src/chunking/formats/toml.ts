import { CUT, type Layout } from '../layout';
import type { Lines } from '../lines';
import { sectioned, type Heading } from './sections';
import { paragraphCosts } from './text';

const TABLE = /^\[\[?([^[\],=]{1,200})\]\]?\s*(?:[#;]|$)/;
const COMMENT = /^[#;]/;

/** TOML and INI: a table is a section, with the comment above it. */
export function toml(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines);
  const headings: Heading[] = [];
  let [inString, firstRow] = [false, 0];
  lines.rows.forEach((line, row) => {
    const title = inString ? undefined : TABLE.exec(line)?.[1];
    if (title) headings.push({ title: title.trim(), titleRow: row, firstRow, lastRow: row, level: 1 });
    if (inString || firstRow < row) cutCosts[row] = CUT.clinging;
    if (!inString && COMMENT.test(line)) return;
    if (line.split(/"""|'''/).length % 2 === 0) inString = !inString;
    firstRow = row + 1;
  });
  return sectioned(lines, cutCosts, headings);
}
