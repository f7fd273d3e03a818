import type { Layout } from '../layout';
import type { Lines } from '../lines';
import { keepWhole, sectionLayout, type Heading } from './sections';
import { paragraphCosts } from './text';

const PUNCTUATION = /^[!-/:-@[-`{-~]/;
const OPENS_LITERAL = /^\s*\.\. (?:code|code-block|sourcecode|doctest|math|[a-z-]*table)::|^(?!\s*\.\. ).*::$/;
const TABLE_BORDER = /^\s*(?:\+[-=][-=+]+|=+ +=[= ]*)$/;
const LABEL = /^\.\. _[^:]+:$/;

export function restructuredText(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines);
  const headings: Heading[] = [];
  /** A document's levels are its styles of underline, in the order of their first use. */
  const styles: string[] = [];
  for (let row = 0; row < lines.count; row++) {
    const line = lines.at(row).trimEnd();
    const mark = adornment(lines.at(row + 1));
    const overlined = mark && adornment(lines.at(row - 1)) === mark && headings.at(-1)?.lastRow !== row - 1;
    const underlined = mark && /^\S/.test(line) && lines.at(row + 1).trimEnd().length >= Math.min(line.length, 4);
    if (
      line &&
      !adornment(line) &&
      (overlined || (underlined && (lines.isBlank(row - 1) || headings.at(-1)?.lastRow === row - 1)))
    ) {
      const style = overlined ? mark + mark : mark;
      if (!styles.includes(style)) styles.push(style);
      const firstRow = withLabel(lines, overlined ? row - 1 : row);
      headings.push({ title: plainTitle(line), titleRow: row, firstRow, lastRow: ++row, level: styles.indexOf(style) });
    } else if (OPENS_LITERAL.test(line) || TABLE_BORDER.test(line)) {
      const lastRow = TABLE_BORDER.test(line) ? endOfParagraph(lines, row) : endOfIndented(lines, row);
      keepWhole(lines, cutCosts, { firstRow: row, lastRow });
      row = lastRow;
    }
  }
  return sectionLayout(lines, cutCosts, headings);
}

/** The character of a line such as `=====`. */
function adornment(line: string): string | undefined {
  const [mark] = PUNCTUATION.exec(line) ?? [];
  return mark && line.trimEnd().length > 1 && line.replaceAll(mark, '').trim() === '' ? mark : undefined;
}

function withLabel(lines: Lines, row: number): number {
  return lines.isBlank(row - 1) && LABEL.test(lines.at(row - 2).trimEnd()) ? row - 2 : row;
}

function plainTitle(line: string): string {
  return line
    .slice(0, 1000)
    .replace(/:[\w:-]+:(?=`)| <[^<>]*>(?=`)|`+_*|\*\*/g, '')
    .trim();
}

function endOfParagraph(lines: Lines, row: number): number {
  while (!lines.isBlank(row + 1)) row++;
  return row;
}

function endOfIndented(lines: Lines, opening: number): number {
  const indent = lines.at(opening).search(/\S/);
  let last = opening;
  for (let row = opening + 1; row < lines.count; row++) {
    if (lines.isBlank(row)) continue;
    if (lines.at(row).search(/\S/) <= indent) break;
    last = row;
  }
  return last;
}
