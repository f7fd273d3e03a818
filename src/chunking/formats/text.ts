import { costAtDepth, CUT, type Layout } from '../layout';
import type { Lines } from '../lines';

const CLOSES = /^\s*(?:[{})\]]|<\/|(?:end|fi|done|esac)\b\W*$)/;
const OPENS = /[{([:]$/;

/** Whether the row only closes a block, or is the first of one. */
export function belongsWithRowAbove(lines: Lines, row: number): boolean {
  let above = row - 1;
  while (above > 0 && lines.isBlank(above)) above--;
  return CLOSES.test(lines.at(row)) || OPENS.test(lines.at(above).trimEnd().slice(-1));
}

/** Cuts at blank lines, the least indented first: paragraphs in prose, blocks in a language without a grammar. */
export function paragraphCost(lines: Lines, row: number): number {
  const indent = lines.at(row).search(/\S/);
  if (indent < 0) return CUT.within;
  const depth = costAtDepth(indent / 2);
  if (belongsWithRowAbove(lines, row)) return lines.isBlank(row - 1) ? CUT.within : CUT.tightlyBound;
  return lines.isBlank(row - 1) ? depth : CUT.innerParagraph + depth;
}

export function paragraphCosts(lines: Lines): Float32Array {
  return new Float32Array(lines.count).map((_, row) => paragraphCost(lines, row));
}

export function plainText(lines: Lines): Layout {
  return { cutCosts: paragraphCosts(lines), definitions: [] };
}
