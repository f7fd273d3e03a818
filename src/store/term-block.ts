// For some rows of one column, which rows hold each term, and how often.
import type { Data, Utf8 } from 'apache-arrow';
import { KeySet } from './key-set';

export interface TermBlock {
  /** How many terms each row has. */
  lengths: Uint32Array;
  /** The distinct terms' hashes. The entries of the term at place `n` run from `starts[n]` to `starts[n + 1]`. */
  terms: KeySet;
  starts: Uint32Array;
  rows: Uint16Array;
  counts: Uint16Array;
}

const SPACE = 32;

/**
 * Writes a 53-bit hash of each space-separated term between two offsets into `hashes`, from `count` on, and returns the
 * new count. With a million terms, the chance of any collision is 1 in 20,000.
 */
function addHashes(bytes: Uint8Array, start: number, end: number, hashes: Float64Array, count: number): number {
  for (let at = start; at < end; at++) {
    if (bytes[at] === SPACE) continue;
    let low = 0x811c9dc5 | 0;
    let high = 0x2545f491;
    for (; at < end && bytes[at] !== SPACE; at++) {
      const byte = bytes[at] ?? 0;
      low = Math.imul(low ^ byte, 0x01000193);
      high = Math.imul((high ^ (high >>> 15)) + byte, 0x5bd1e995);
    }
    hashes[count++] = (high >>> 11) * 2 ** 32 + ((low ^ (low >>> 15)) >>> 0);
  }
  return count;
}

/** A term and its space take at least two bytes. */
const roomForHashes = (bytes: number, rows: number) => new Float64Array(Math.ceil((bytes + rows) / 2));

export function hashesOf(terms: string): Float64Array {
  const bytes = Buffer.from(terms);
  const hashes = roomForHashes(bytes.length, 1);
  return hashes.subarray(0, addHashes(bytes, 0, bytes.length, hashes, 0));
}

/** Numbers the distinct hashes. Returns them, and the number of each of the given ones. */
function numbered(hashes: Float64Array): { distinct: number[]; numbers: Uint32Array } {
  const seen = new KeySet(hashes);
  const numbers = new Uint32Array(hashes.length);
  const distinct: number[] = [];
  // Backwards, since `indexOf` gives a hash's last place.
  for (let at = hashes.length - 1; at >= 0; at--) {
    const hash = hashes[at] ?? 0;
    const last = seen.indexOf(hash);
    numbers[at] = last === at ? distinct.push(hash) - 1 : (numbers[last] ?? 0);
  }
  return { distinct, numbers };
}

/** The hashes of all terms, and how many of them each row has. */
function hashesIn(pieces: readonly Data<Utf8>[]): { hashes: Float64Array; lengths: Uint32Array } {
  const bytes = pieces.reduce((sum, { values }) => sum + values.length, 0);
  const lengths = new Uint32Array(pieces.reduce((sum, { length }) => sum + length, 0));
  const hashes = roomForHashes(bytes, lengths.length);
  let [row, total] = [0, 0];
  for (const { values, valueOffsets, length } of pieces) {
    for (let at = 0; at < length; at++) {
      const before = total;
      total = addHashes(values, valueOffsets[at] ?? 0, valueOffsets[at + 1] ?? 0, hashes, total);
      lengths[row++] = total - before;
    }
  }
  return { hashes: hashes.subarray(0, total), lengths };
}

/** `pieces` are a column as Arrow holds it, of at most 65,536 rows. */
export function termBlockOf(pieces: readonly Data<Utf8>[]): TermBlock {
  const { hashes, lengths } = hashesIn(pieces);
  const { distinct, numbers } = numbered(hashes);

  // The first round counts each term's rows, to give it its place. The second fills the places.
  const starts = new Uint32Array(distinct.length + 1);
  const lastRow = new Int32Array(distinct.length).fill(-1);
  for (let row = 0, at = 0; row < lengths.length; row++) {
    for (const end = at + (lengths[row] ?? 0); at < end; at++) {
      const term = numbers[at] ?? 0;
      if (lastRow[term] !== row) starts[term + 1] = (starts[term + 1] ?? 0) + 1;
      lastRow[term] = row;
    }
  }
  for (let term = 1; term < starts.length; term++) starts[term] = (starts[term] ?? 0) + (starts[term - 1] ?? 0);

  const [rows, counts] = [new Uint16Array(starts.at(-1) ?? 0), new Uint16Array(starts.at(-1) ?? 0)];
  const ends = starts.slice();
  lastRow.fill(-1);
  for (let row = 0, at = 0; row < lengths.length; row++) {
    for (const end = at + (lengths[row] ?? 0); at < end; at++) {
      const term = numbers[at] ?? 0;
      if (lastRow[term] !== row) ends[term] = (ends[term] ?? 0) + 1;
      lastRow[term] = row;
      const entry = (ends[term] ?? 0) - 1;
      rows[entry] = row;
      counts[entry] = (counts[entry] ?? 0) + 1;
    }
  }
  return { lengths, terms: new KeySet(Float64Array.from(distinct)), starts, rows, counts };
}
