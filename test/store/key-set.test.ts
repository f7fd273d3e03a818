import assert from 'node:assert/strict';
import fc from 'fast-check';
import { KeySet } from '../../src/store/key-set';

describe('a set of keys', () => {
  it('finds what a plain list finds, also among keys that share their low bits', () => {
    const key = fc.oneof(
      fc.maxSafeNat(),
      fc.nat(40).map((high) => high * 2 ** 32 + 7),
    );
    const property = fc.property(fc.array(key), fc.array(key), (keys, others) => {
      const set = new KeySet(Float64Array.from(keys));
      assert.equal(set.size, new Set(keys).size);
      for (const sought of [...keys, ...others]) assert.equal(set.indexOf(sought), keys.lastIndexOf(sought));
    });
    fc.assert(property, { seed: 1 });
  });
});
