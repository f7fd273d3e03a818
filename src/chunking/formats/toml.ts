import { CUT, type Layout } from '../layout';
import type { Lines } from '../lines';
import { sectionLayout, type Heading } from './sections';
import { paragraphCosts } from './text';

const TABLE = /^\[\[?([^[\],=]{1,200})\]\]?\s*(?:[#;]|$)/;
const COMMENT = /^[#;]/;
/** Strings of many lines, strings of one, comments and brackets. */
const TOKENS =
  /"""[^]*?(?:(?<!\\)(?:\\\\)*"{3,5}|$(?![^]))|".*?(?:(?<!\\)(?:\\\\)*"|$)|'''[^]*?(?:'{3,5}|$(?![^]))|'[^'\n]*'?|(?:#|^;).*|[[\]]/gm;
const VALUE = /^\s*(?:["'{\d+-]|(?:true|false|inf|nan)\s*$)/;

/** TOML and INI: a table is a section, with the comment above it. */
export function toml(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines);
  const { titles, inString } = tablesOf(lines);
  const headings: Heading[] = [];
  let firstRow = 0;
  lines.rows.forEach((line, row) => {
    const title = titles.get(row);
    if (title) headings.push({ title: title.trim(), titleRow: row, firstRow, lastRow: row, level: 1 });
    if (inString[row] || firstRow < row) cutCosts[row] = CUT.tightlyBound;
    if (inString[row] || !COMMENT.test(line)) firstRow = row + 1;
  });
  return sectionLayout(lines, cutCosts, headings);
}

/** By row, the titles of tables, and whether it starts within a string. */
function tablesOf(lines: Lines): { titles: Map<number, string>; inString: Uint8Array } {
  const titles = new Map<number, string>();
  const inString = new Uint8Array(lines.count);
  let depth = 0;
  for (const { 0: token, index } of lines.text.matchAll(TOKENS)) {
    const row = lines.rowAt(index);
    if (token === '[') {
      const title = lines.start(row) === index ? TABLE.exec(lines.at(row))?.[1] : undefined;
      // An INI value may leave a bracket open, so only what can be an element of an array is taken for one.
      if (title && !(depth > 0 && VALUE.test(title))) {
        titles.set(row, title);
        depth = 0;
      }
      depth++;
    } else if (token === ']') depth = Math.max(0, depth - 1);
    else inString.fill(1, row + 1, lines.rowAt(index + token.length - 1) + 1);
  }
  return { titles, inString };
}
