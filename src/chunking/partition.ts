import type { Piece } from './layout';
import { CHUNK_SIZE, LONGEST_WHOLE_LINE, STRETCHED_CHUNK_SIZE } from './limits';
import type { Lines } from './lines';

const TINY_SIZE = 60;
const SMALL_SIZE = 240;

/** Cuts the text into the pieces whose cuts and sizes cost least. Whatever the costs, no non-blank row is left out. */
export function partition(lines: Lines, cutCosts: Float32Array): Piece[] {
  const pieces: Piece[] = [];
  let atoms: Piece[] = [];
  const flush = () => {
    for (const piece of cheapestGrouping(atoms, cutCosts)) pieces.push(piece);
    atoms = [];
  };
  for (let row = 0; row < lines.count; row++) {
    if (lines.isBlank(row)) continue;
    const previous = atoms.at(-1);
    if (lines.at(row).length > LONGEST_WHOLE_LINE) {
      flush();
      for (const part of partsOfRow(lines, row)) pieces.push(part);
    } else if (previous && cutCosts[row] === Infinity && lines.start(row) - previous.end < CHUNK_SIZE) {
      previous.lastRow = row;
      previous.end = lines.end(row);
    } else {
      atoms.push({ firstRow: row, lastRow: row, start: lines.start(row), end: lines.end(row) });
    }
  }
  flush();
  return pieces;
}

function sizeCost(size: number): number {
  if (size > STRETCHED_CHUNK_SIZE) return 40 + size / 75;
  // Among equal cuts, the square picks the most even ones.
  const unevenness = (size / CHUNK_SIZE) ** 2 / 2;
  if (size > CHUNK_SIZE) return unevenness + 1 + (size - CHUNK_SIZE) / 75;
  if (size < TINY_SIZE) return 30;
  return unevenness + 3 * Math.max(0, 1 - size / SMALL_SIZE);
}

/**
 * Groups the atoms, which are runs of rows that cannot be cut, by a shortest path over the possible cuts. It looks back
 * only one chunk's length from each cut, so its time is linear.
 */
function cheapestGrouping(atoms: Piece[], cutCosts: Float32Array): Piece[] {
  const starts = Uint32Array.from(atoms, (atom) => atom.start);
  const sizes = Uint32Array.from(atoms, (atom) => atom.end - atom.start);
  /** By atom, the least cost of grouping all atoms before it, plus the cost of a cut before it. */
  const costBefore = new Float64Array(atoms.length);
  const groupStart = new Uint32Array(atoms.length);
  let best = 0;
  atoms.forEach(({ firstRow, end }, last) => {
    costBefore[last] = best + Math.min(cutCosts[firstRow] ?? 0, 1000);
    best = Infinity;
    for (let first = last, largest = 0; first >= 0; first--) {
      const size = end - (starts[first] ?? 0);
      largest = Math.max(largest, sizes[first] ?? 0);
      // An atom that is too large by itself may still be joined by tiny neighbours.
      if (size > STRETCHED_CHUNK_SIZE && size - largest > TINY_SIZE) break;
      const cost = (costBefore[first] ?? 0) + sizeCost(size);
      if (cost < best) {
        best = cost;
        groupStart[last] = first;
      }
    }
  });
  const groups: Piece[] = [];
  for (let last = atoms.length - 1; last >= 0; last = (groupStart[last] ?? 0) - 1) {
    const [head, tail] = [atoms[groupStart[last] ?? 0], atoms[last]];
    if (head && tail) groups.push({ ...head, lastRow: tail.lastRow, end: tail.end });
  }
  return groups.reverse();
}

function* partsOfRow(lines: Lines, row: number): Generator<Piece> {
  const rowEnd = lines.end(row);
  for (let start = lines.start(row); start < rowEnd;) {
    const end = rowEnd - start <= STRETCHED_CHUNK_SIZE ? rowEnd : start + partLength(lines.text, start);
    if (/\S/.test(lines.text.slice(start, end))) yield { firstRow: row, lastRow: row, start, end };
    start = end;
  }
}

/** Ends a part after a sentence, else after a word, and never within a surrogate pair. */
function partLength(text: string, start: number): number {
  const window = text.slice(start, start + CHUNK_SIZE);
  for (const endings of [
    ['. ', '。'],
    [' ', '\t'],
    [',', ';', '>'],
  ]) {
    const length = Math.max(...endings.map((ending) => window.lastIndexOf(ending) + ending.length));
    if (length > CHUNK_SIZE / 2) return length;
  }
  return /[\ud800-\udbff]$/.test(window) ? CHUNK_SIZE - 1 : CHUNK_SIZE;
}
