import type { Node } from 'web-tree-sitter';
import type { Definition } from '../chunk';
import type { Grammar } from '../grammars/grammar';
import type { Layout, Piece } from '../layout';
import { firstIndex, type Lines } from '../lines';
import { syntaxCosts } from './cuts';
import { outline, type Region } from './outline';
import { sentencesOf, summarise } from './summary';
import { survey, type Span, type Survey } from './survey';

const COMMENTS_READ = 8;

/** The layout of a parsed file. It holds no node, so it outlives the tree. */
export function syntaxLayout(root: Node, grammar: Grammar, lines: Lines): Layout {
  const surveyed = survey(root, grammar, lines);
  const { inert, leading } = surveyed;
  const regions = outline(surveyed, grammar, lines);
  const comments = commentBlocks(surveyed.comments, lines);
  const innermost = innermostByRow(regions, lines.count);
  const byLine = regions.toSorted((a, b) => a.line - b.line);
  const namedIn = ({ firstRow, lastRow }: Piece) => {
    const after = (line: number) => firstIndex(byLine.length, (index) => (byLine[index]?.line ?? 0) > line);
    // The parts of an overlong line would each go through all of its names.
    return byLine.slice(after(firstRow), Math.min(after(lastRow + 1), after(firstRow) + 100));
  };
  return {
    cutCosts: syntaxCosts(root, lines, leading, regions),
    definitions: regions.filter((region): region is Definition => region.kind !== 'scope'),
    describe(piece) {
      const named = namedIn(piece);
      return {
        scope: scopeOf(piece, innermost[(piece.firstRow + piece.lastRow) >> 1], named),
        summary: summaryOf(piece, named, comments, lines),
        inert: overlapping(inert, piece).flatMap(({ start, end }) => [
          Math.max(start, piece.start) - piece.start,
          Math.min(end, piece.end) - piece.start,
        ]),
      };
    },
  };
}

function overlapping<T extends Span>(spans: T[], { start, end }: Span): T[] {
  const first = firstIndex(spans.length, (index) => (spans[index]?.end ?? 0) > start);
  return spans.slice(
    first,
    firstIndex(spans.length, (index) => (spans[index]?.start ?? 0) >= end),
  );
}

/** Joins line comments that follow one another. */
function commentBlocks(comments: Survey['comments'], lines: Lines): Survey['comments'] {
  const blocks: Survey['comments'] = [];
  for (const comment of comments) {
    const previous = blocks.at(-1);
    const row = lines.rowAt(comment.start);
    const continues =
      previous &&
      !previous.docString &&
      !comment.docString &&
      lines.lastRowBefore(previous.end) === row - 1 &&
      lines.contentStart(row) === comment.start &&
      !lines.text.startsWith('/*', comment.start);
    if (continues) previous.end = comment.end;
    else blocks.push({ ...comment });
  }
  return blocks;
}

interface Nest {
  region: Region;
  around?: Nest;
}

function innermostByRow(regions: Region[], rowCount: number): (Nest | undefined)[] {
  const sorted = regions
    .filter((region) => region.endLine > region.startLine)
    .sort((a, b) => a.startLine - b.startLine);
  let nest: Nest | undefined;
  let next = 0;
  return Array.from({ length: rowCount }, (_, row) => {
    while (nest && nest.region.endLine <= row) nest = nest.around;
    for (let region = sorted[next]; region && region.startLine <= row + 1; region = sorted[++next])
      nest = { region, around: nest };
    return nest;
  });
}

/** The definition of which the piece is a part, or else the container that all of its definitions share. */
function scopeOf({ firstRow, lastRow }: Piece, nest: Nest | undefined, named: Region[]): string[] {
  while (nest && nest.region.startLine > firstRow && nest.region.endLine <= lastRow + 1) nest = nest.around;
  const around = nest ? [...nest.region.container, nest.region.name] : [];
  const defined = named.filter(({ kind }) => kind !== 'scope');
  const first = defined[0]?.container ?? [];
  const differs = first.findIndex((name, index) => defined.some(({ container }) => container[index] !== name));
  const shared = differs < 0 ? first : first.slice(0, differs);
  return shared.length > around.length ? shared : around;
}

/** What documents a definition goes before remarks within bodies. */
function summaryOf(piece: Piece, named: Region[], comments: Survey['comments'], lines: Lines): string {
  const heads = named.map(({ startLine, line }) => ({ start: lines.start(startLine - 1), end: lines.start(line - 1) }));
  // A long comment may have begun in an earlier chunk, and it is its start that says what the definition is for.
  const start = Math.min(piece.start, heads[0]?.start ?? Infinity);
  const documents = (comment: Survey['comments'][number]) =>
    comment.docString || heads.some((head) => comment.start >= head.start && comment.start < head.end);
  const present = overlapping(comments, { start, end: piece.end });
  const ordered = [...present.filter(documents), ...present.filter((comment) => !documents(comment))];
  return summarise(
    ordered
      .slice(0, COMMENTS_READ)
      .map((comment) => sentencesOf(lines.text.slice(Math.max(comment.start, start), comment.end))),
  );
}
