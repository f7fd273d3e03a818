import { hashOf } from '../chunking/facts/name-keys';

const BUCKET_BITS = 16;
const bucketOf = (hash: number) => hash >>> (32 - BUCKET_BITS);

/** Which files have a name key. It is built anew after every save, in one pass without sorting. */
export class KeyIndex {
  private readonly bucketStarts = new Uint32Array(2 ** BUCKET_BITS + 1);
  private readonly hashes: Uint32Array;
  private readonly fileIds: Uint32Array;

  constructor(keysByFile: (Uint32Array | undefined)[]) {
    const { bucketStarts } = this;
    const count = (counts: Uint32Array, bucket: number) => (counts[bucket] = (counts[bucket] ?? 0) + 1);
    for (const keys of keysByFile) for (const hash of keys ?? []) count(bucketStarts, bucketOf(hash) + 1);
    let total = 0;
    bucketStarts.forEach((size, bucket) => (bucketStarts[bucket] = total += size));
    [this.hashes, this.fileIds] = [new Uint32Array(total), new Uint32Array(total)];
    const next = bucketStarts.slice();
    keysByFile.forEach((keys, fileId) => {
      for (const hash of keys ?? []) {
        const place = count(next, bucketOf(hash)) - 1;
        this.hashes[place] = hash;
        this.fileIds[place] = fileId;
      }
    });
  }

  /** The ids of the files that have the key, in ascending order. */
  filesWith(key: string): number[] {
    const hash = hashOf(key);
    const found: number[] = [];
    const end = this.bucketStarts[bucketOf(hash) + 1] ?? 0;
    for (let place = this.bucketStarts[bucketOf(hash)] ?? 0; place < end; place++) {
      if (this.hashes[place] === hash) found.push(this.fileIds[place] ?? 0);
    }
    return found;
  }
}
