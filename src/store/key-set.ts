/**
 * A fixed list of vector keys that can be looked up. A `Set` of 100,000 such large numbers takes several times as long
 * to build and to query, and one is made for every version of a table.
 */
export class KeySet {
  /** One more than a key's place in `all`; 0 where there is none. Keys are hashes, so their low bits spread evenly. */
  private readonly slots: Uint32Array;

  constructor(readonly all: Float64Array) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(all.length * 2 + 1)));
    for (let at = 0; at < all.length; at++) this.slots[this.slotOf(all[at] ?? 0)] = at + 1;
  }

  /** The key's last place in `all`, or -1. */
  indexOf(key: number): number {
    return (this.slots[this.slotOf(key)] ?? 0) - 1;
  }

  has(key: number): boolean {
    return this.indexOf(key) >= 0;
  }

  /** How many different keys there are. */
  get size(): number {
    return this.slots.reduce((count, slot) => count + Number(slot > 0), 0);
  }

  private slotOf(key: number): number {
    const { slots, all } = this;
    const mask = slots.length - 1;
    let slot = key & mask;
    for (let taken = slots[slot]; taken && all[taken - 1] !== key; taken = slots[slot]) slot = (slot + 1) & mask;
    return slot;
  }
}
