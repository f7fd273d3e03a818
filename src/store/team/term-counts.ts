/** A count is stored in one byte, on a logarithmic scale with this many steps for each doubling. */
const STEPS_PER_DOUBLING = 12;
const BYTES_PER_TERM = 6;

/** FNV-1a. */
function hashOf(term: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < term.length; at++) hash = Math.imul(hash ^ term.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

const packed = (count = 0) => Math.min(255, Math.round(Math.log2(count + 1) * STEPS_PER_DOUBLING));
const unpacked = (byte = 0) => Math.round(2 ** (byte / STEPS_PER_DOUBLING) - 1);

/** For each term of a repository, about how many chunks have it in their text and in their names. */
export class TermCounts {
  private readonly size: number;

  /** The terms' hashes in rising order, each followed by its two counts. */
  constructor(readonly bytes: Buffer) {
    this.size = bytes.length / BYTES_PER_TERM;
  }

  of(term: string): { body: number; names: number } {
    const hash = hashOf(term);
    for (let [low, high] = [0, this.size]; low < high;) {
      const middle = (low + high) >>> 1;
      const offset = middle * BYTES_PER_TERM;
      const found = this.bytes.readUInt32LE(offset);
      if (found === hash) return { body: unpacked(this.bytes[offset + 4]), names: unpacked(this.bytes[offset + 5]) };
      if (found < hash) low = middle + 1;
      else high = middle;
    }
    return { body: 0, names: 0 };
  }
}

export class TermCounter {
  private readonly counts = { body: new Map<number, number>(), names: new Map<number, number>() };

  /** `terms` are one chunk's, with spaces between them. */
  add(column: 'body' | 'names', terms: string): void {
    const counts = this.counts[column];
    for (const hash of new Set(terms ? terms.split(' ').map(hashOf) : []))
      counts.set(hash, (counts.get(hash) ?? 0) + 1);
  }

  finish(): TermCounts {
    const { body, names } = this.counts;
    const hashes = Uint32Array.from(new Set([...body.keys(), ...names.keys()])).sort();
    const bytes = Buffer.alloc(hashes.length * BYTES_PER_TERM);
    hashes.forEach((hash, at) => {
      bytes.set([packed(body.get(hash)), packed(names.get(hash))], bytes.writeUInt32LE(hash, at * BYTES_PER_TERM));
    });
    return new TermCounts(bytes);
  }
}
