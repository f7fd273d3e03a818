import type { Node } from 'web-tree-sitter';
import { belongsWithRowAbove } from '../formats/text';
import { costAtDepth, CUT } from '../layout';
import { CHUNK_SIZE, STRETCHED_CHUNK_SIZE } from '../limits';
import type { Lines } from '../lines';
import type { Region } from './outline';

const EMPTY_COMMENT_ROW = /^(?:\/\/[/!]?|\*(?: ?<p>)?|#|--)?$/;
const LONGEST_SIGNATURE_ROWS = 8;

/** What it costs to start a chunk at each row of a parsed file. */
export function syntaxCosts(root: Node, lines: Lines, leading: Uint8Array, regions: Region[]): Float32Array {
  const costs = new Float32Array(lines.count).map((_, row) => {
    if (leading[row - 1])
      return leading[row] && EMPTY_COMMENT_ROW.test(lines.at(row - 1).trim())
        ? CUT.innerParagraph
        : CUT.tightlyBound - (leading[row] ? 4 : 0);
    return lines.isBlank(row - 1) ? CUT.innerParagraph : CUT.within;
  });
  lowerCostsBetweenChildren(root, lines, leading, costs);

  for (let row = 1; row < lines.count; row++) {
    if (!lines.isBlank(row) && !leading[row - 1] && belongsWithRowAbove(lines, row)) costs[row] = CUT.tightlyBound;
  }
  for (const region of regions) adjustCostsAroundRegion(region, lines, leading, costs);
  return costs;
}

/**
 * Makes cuts between sibling nodes cheap. It looks only into nodes that, with the comment above them, do not fit a
 * chunk.
 */
function lowerCostsBetweenChildren(root: Node, lines: Lines, leading: Uint8Array, costs: Float32Array): void {
  const pending = [{ node: root, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, depth } = next;
    let leadStart: number | undefined;
    for (const child of node.namedChildren) {
      const { row } = child.startPosition;
      const start = child.startIndex;
      const startsRow = start <= lines.contentStart(row) && start > node.startIndex;
      if (startsRow && !leading[row - 1]) {
        costs[row] = Math.min(costs[row] ?? 0, costAtDepth(depth) + (lines.isBlank(row - 1) ? 0 : 1));
        leadStart = start;
      }
      if (leading[row] && child.isExtra) continue;
      const end = child.endIndex;
      if (end <= lines.end(row)) continue;
      if (end - start > CHUNK_SIZE) pending.push({ node: child, depth: depth + 1 });
      // It would fit without its comment, so a cut in it is little better than one in the comment.
      else if (leading[row - 1] && end - (leadStart ?? node.startIndex) > CHUNK_SIZE)
        pending.push(
          { node: child, depth: depth + 12 },
          ...child.namedChildren.slice(-1).map((body) => ({ node: body, depth: depth + 12 })),
        );
    }
  }
}

/** The row that opens the body, if one does soon after the name. */
function signatureEnd(lines: Lines, nameRow: number, lastRow: number): number {
  for (let row = nameRow; row < Math.min(lastRow, nameRow + LONGEST_SIGNATURE_ROWS) && !lines.isBlank(row); row++) {
    if (/[{:]$/.test(lines.at(row).slice(-4).trimEnd())) return row;
  }
  return nameRow;
}

function adjustCostsAroundRegion(
  { startLine, line, endLine, kind }: Region,
  lines: Lines,
  leading: Uint8Array,
  costs: Float32Array,
): void {
  const [firstRow, nameRow, lastRow] = [startLine - 1, line - 1, endLine - 1];
  for (
    let row = Math.min(signatureEnd(lines, nameRow, lastRow) + 1, lastRow);
    row > firstRow && !leading[row - 1];
    row--
  )
    costs[row] = CUT.tightlyBound;
  if (kind === 'scope' || lines.end(lastRow) - lines.start(firstRow) <= STRETCHED_CHUNK_SIZE) return;
  let after = lastRow + 1;
  while (after < lines.count && lines.isBlank(after)) after++;
  for (const row of [firstRow, after]) if ((costs[row] ?? Infinity) < CUT.tightlyBound) costs[row] = CUT.preferred;
}
