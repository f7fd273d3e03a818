import type { Definition } from '../chunk';
import { CUT, type Layout } from '../layout';
import { LARGEST_WHOLE_BLOCK, LONGEST_NAME } from '../limits';
import { firstIndex, type Lines } from '../lines';

export interface Rows {
  firstRow: number;
  lastRow: number;
}

/** A heading. Its rows include its underline and its anchors. */
export interface Heading extends Rows {
  title: string;
  titleRow: number;
  /** A lower level is an outer heading. */
  level: number;
}

/** Forbids cuts within a table or a code block, unless it is too large for that. */
export function keepWhole(lines: Lines, cutCosts: Float32Array, { firstRow, lastRow }: Rows): void {
  if (lines.end(lastRow) - lines.start(firstRow) <= LARGEST_WHOLE_BLOCK)
    cutCosts.fill(Infinity, firstRow + 1, lastRow + 1);
}

/** The layout of any text with headings: each starts a chunk, stays with what follows, and defines a section. */
export function sectionLayout(lines: Lines, cutCosts: Float32Array, allHeadings: Heading[]): Layout {
  const headings = allHeadings.filter(({ title }) => title);
  const definitions = sectionsOf(lines, headings);
  /** By heading, the first row with content after it. */
  const bodyRows = headings.map(({ lastRow }) => {
    let row = lastRow + 1;
    while (row < lines.count && lines.isBlank(row)) row++;
    return row;
  });
  const directlyFollowsParent = (index: number) => {
    const [parent, heading] = [headings[index - 1], headings[index]];
    return parent && heading && parent.level < heading.level && bodyRows[index - 1] === heading.firstRow;
  };
  headings.forEach(({ firstRow, level }, index) => {
    cutCosts[firstRow] = directlyFollowsParent(index) ? Infinity : CUT.preferred - 1 / (level + 1);
    cutCosts.fill(Infinity, firstRow + 1, (bodyRows[index] ?? 0) + 1);
  });
  return {
    cutCosts,
    definitions,
    describe({ firstRow, lastRow }) {
      let index = firstIndex(headings.length, (index) => (headings[index]?.firstRow ?? 0) > firstRow) - 1;
      const startsHere = (index: number) => (headings[index]?.firstRow ?? Infinity) <= lastRow;
      if (index < 0 && startsHere(0)) index++;
      while (directlyFollowsParent(index + 1) && startsHere(index + 1)) index++;
      const section = definitions[index];
      return { scope: section ? [...section.container, section.name] : [] };
    },
  };
}

function sectionsOf(lines: Lines, headings: Heading[]): Definition[] {
  const open: { level: number; section: Definition }[] = [];
  const lastLine = lines.lastRowBefore(lines.text.length) + 1;
  return headings.map(({ title, titleRow, firstRow, level }) => {
    for (let top = open.at(-1); top && top.level >= level; top = open.at(-1)) {
      top.section.endLine = Math.max(top.section.line, lines.lastRowBefore(lines.start(firstRow)) + 1);
      open.pop();
    }
    const section: Definition = {
      name: title.slice(0, LONGEST_NAME),
      kind: 'section',
      line: titleRow + 1,
      startLine: firstRow + 1,
      endLine: Math.max(titleRow + 1, lastLine),
      container: open.map(({ section }) => section.name),
    };
    open.push({ level, section });
    return section;
  });
}
