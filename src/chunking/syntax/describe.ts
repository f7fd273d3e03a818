import type { Layout, Piece } from '../layout';
import { firstIndex, overlapping, type Lines } from '../lines';
import type { Region } from './outline';
import { sentencesOf, summarise } from './summary';
import type { Comment, Survey } from './survey';

const COMMENTS_READ = 8;
/**
 * The most names read for one piece. Without a limit, each part of an overlong line would go through all names on that
 * line.
 */
const NAMES_READ = 100;

/** Tells the scope, the summary and the inert spans of a piece of code. */
export function createDescriber(
  lines: Lines,
  regions: Region[],
  { comments, inert }: Pick<Survey, 'comments' | 'inert'>,
): Layout['describe'] {
  const blocks = commentBlocks(comments, lines);
  const innermost = innermostByRow(regions, lines.count);
  const byLine = regions.toSorted((a, b) => a.line - b.line);
  const after = (line: number) => firstIndex(byLine.length, (index) => (byLine[index]?.line ?? 0) > line);
  return (piece) => {
    const first = after(piece.firstRow);
    const named = byLine.slice(first, Math.min(after(piece.lastRow + 1), first + NAMES_READ));
    return {
      scope: scopeOf(piece, innermost[(piece.firstRow + piece.lastRow) >> 1], named),
      summary: summaryOf(piece, named, blocks, lines),
      inert: overlapping(inert, piece).flatMap(({ start, end }) => [
        Math.max(start, piece.start) - piece.start,
        Math.min(end, piece.end) - piece.start,
      ]),
    };
  };
}

/** Joins line comments that follow one another. */
function commentBlocks(comments: Comment[], lines: Lines): Comment[] {
  const blocks: Comment[] = [];
  for (const comment of comments) {
    const previous = blocks.at(-1);
    const row = lines.rowAt(comment.start);
    if (/^(?:#include|import) /.test(lines.at(row))) continue;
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

interface NestedRegion {
  region: Region;
  around?: NestedRegion;
}

function innermostByRow(regions: Region[], rowCount: number): (NestedRegion | undefined)[] {
  const sorted = regions
    .filter((region) => region.endLine > region.startLine)
    .sort((a, b) => a.startLine - b.startLine);
  let nested: NestedRegion | undefined;
  let next = 0;
  return Array.from({ length: rowCount }, (_, row) => {
    while (nested && nested.region.endLine <= row) nested = nested.around;
    for (let region = sorted[next]; region && region.startLine <= row + 1; region = sorted[++next])
      nested = { region, around: nested };
    return nested;
  });
}

/** The definition of which the piece is a part, or else the container that all of its definitions share. */
function scopeOf({ firstRow, lastRow }: Piece, nested: NestedRegion | undefined, named: Region[]): string[] {
  while (nested && nested.region.startLine > firstRow && nested.region.endLine <= lastRow + 1) nested = nested.around;
  const around = nested ? [...nested.region.container, nested.region.name] : [];
  const defined = named.filter(({ kind }) => kind !== 'scope');
  const first = defined[0]?.container ?? [];
  const differs = first.findIndex((name, index) => defined.some(({ container }) => container[index] !== name));
  const shared = differs < 0 ? first : first.slice(0, differs);
  return shared.length > around.length ? shared : around;
}

/** What documents a definition, or else the remarks within bodies. */
function summaryOf(piece: Piece, named: Region[], comments: Comment[], lines: Lines): string {
  const heads = named.map(({ startLine, line }) => ({ start: lines.start(startLine - 1), end: lines.start(line - 1) }));
  // A long comment may have begun in an earlier chunk, and it is its start that says what the definition is for.
  const start = Math.min(piece.start, heads[0]?.start ?? Infinity);
  const documents = (comment: Comment) =>
    comment.docString || heads.some((head) => comment.start >= head.start && comment.start < head.end);
  const present = overlapping(comments, { start, end: piece.end });
  const read = (some: Comment[]) =>
    some
      .slice(0, COMMENTS_READ)
      .map((comment) => sentencesOf(lines.text.slice(Math.max(comment.start, start), comment.end)));
  return (
    summarise(read(present.filter(documents))) || summarise(read(present.filter((comment) => !documents(comment))))
  );
}
