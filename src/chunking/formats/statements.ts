import type { Definition } from '../chunk';
import { CUT, type Layout } from '../layout';
import type { Lines, Span } from '../lines';
import { createDescriber } from '../syntax/describe';
import type { Rows } from './sections';
import { paragraphCosts } from './text';

export type Defined = Pick<Definition, 'name' | 'kind'> & Partial<Pick<Definition, 'container' | 'line'>>;

export interface Statement extends Rows {
  /** Where its definition ends, if later statements are a part of that. */
  endLine?: number;
  defines: Defined[];
}

/** The layout of code that is simple enough to read without a grammar. */
export function statementLayout(lines: Lines, statements: Statement[], comments: Span[], inert = comments): Layout {
  const cutCosts = paragraphCosts(lines);
  const isComment = new Uint8Array(lines.count);
  for (const { start, end } of comments) {
    const row = lines.rowAt(start);
    if (lines.contentStart(row) === start) isComment.fill(1, row, lines.lastRowBefore(end) + 1);
  }
  const definitions: Definition[] = [];
  let firstFreeRow = 0;
  for (const { firstRow, lastRow, defines, endLine = lastRow + 1 } of statements) {
    let top = firstRow;
    while (top > firstFreeRow && isComment[top - 1]) top--;
    for (let row = top + 1; row <= lastRow; row++) {
      cutCosts[row] = row <= firstRow + 1 ? CUT.tightlyBound : Math.max(cutCosts[row] ?? 0, CUT.innerParagraph);
    }
    cutCosts[top] = CUT.between + (lines.isBlank(top - 1) ? 0 : 1);
    for (const each of defines)
      definitions.push({ container: [], line: firstRow + 1, ...each, startLine: top + 1, endLine });
    firstFreeRow = lastRow + 1;
  }
  return { cutCosts, definitions, describe: createDescriber(lines, definitions, { comments, inert }) };
}

/** Rows that start with `#`. */
export function hashComments(lines: Lines): Span[] {
  return lines.rows.flatMap((line, row) =>
    /^\s*#/.test(line) ? [{ start: lines.contentStart(row), end: lines.end(row) }] : [],
  );
}
