import { CUT, type Layout } from '../layout';
import type { Lines } from '../lines';
import { keepWhole, sectionLayout, type Heading } from './sections';
import { paragraphCosts } from './text';

const HEADING = /^(={1,6}|#{1,6}) +(\S.*)/;
/** Listings, literals, passthroughs, comments and tables. */
const DELIMITER = /^(?:-{4,}|\.{4,}|\+{4,}|\/{4,}|[|,:]={3,})$|^```/;
/** An anchor, attributes or a caption, which belong to what follows. */
const PREAMBLE = /^(?:\[.*\]$|\.[^.\s])/;

export function asciidoc(lines: Lines): Layout {
  const cutCosts = paragraphCosts(lines);
  const headings: Heading[] = [];
  let block: { delimiter: string; firstRow: number } | undefined;
  let firstRow = 0;
  lines.rows.forEach((raw, row) => {
    const line = raw.trimEnd();
    if (block) {
      if (line === block.delimiter) {
        keepWhole(lines, cutCosts, { firstRow: block.firstRow, lastRow: row });
        block = undefined;
      }
    } else if (PREAMBLE.test(line)) {
      cutCosts[row + 1] = CUT.tightlyBound;
      return;
    } else {
      const [delimiter] = DELIMITER.exec(line) ?? [];
      if (delimiter) block = { delimiter, firstRow };
      const [, marks, title] = HEADING.exec(line) ?? [];
      if (marks && title) headings.push({ title, titleRow: row, firstRow, lastRow: row, level: marks.length });
    }
    firstRow = row + 1;
  });
  return sectionLayout(lines, cutCosts, headings);
}
