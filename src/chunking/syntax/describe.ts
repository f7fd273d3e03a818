import type { Layout, Piece } from '../layout';
import { firstIndex, overlapping, type Lines } from '../lines';
import type { Region } from './outline';
import { sentencesOf, summarise } from './summary';
import type { Comment, Survey } from './survey';

const COMMENTS_READ = 8;
/** The parts of an overlong line would otherwise each go through all of its names. */
const NAMES_READ = 100;

/** Tells the scope, the summary and the inert spans of a piece of code. */
export function describer(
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
