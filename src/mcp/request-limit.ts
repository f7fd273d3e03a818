import { Transform } from 'node:stream';

/** This is below the 10 MB at which the SDK silently stops reading for good. */
export const LARGEST_REQUEST_BYTES = 4 << 20;
/** This much of each end of an oversized request is kept, to find its id. */
const END_BYTES = 1024;

const SCALAR = String.raw`(?:-?\d+|"[^"\\]*")`;
const OTHER_FIELD = String.raw`\s*"\w+"\s*:\s*${SCALAR}\s*`;
const ID_FIELD = String.raw`\s*"id"\s*:\s*(${SCALAR})\s*`;
const ID_FIRST = new RegExp(String.raw`^\s*\{(?:${OTHER_FIELD},)*${ID_FIELD},`);
const ID_LAST = new RegExp(String.raw`,${ID_FIELD}(?:,${OTHER_FIELD})*\}\s*$`);

/** The id stands before the parameters or after them. An `id` inside them is not the request's. */
function idOf(head: Buffer, tail: Buffer): string | number | undefined {
  const id = (ID_FIRST.exec(head.toString()) ?? ID_LAST.exec(tail.toString()))?.[1];
  return id === undefined ? undefined : id.startsWith('"') ? id.slice(1, -1) : Number(id);
}

/** Passes whole lines on. One that is too large is dropped as it arrives, and reported once it ends. */
export function withoutLargeRequests(onDropped: (id: string | number | undefined) => void): Transform {
  let pieces: Buffer[] = [];
  let size = 0;
  let head: Buffer | undefined;
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      for (let start = 0; start < chunk.length;) {
        const lineEnd = chunk.indexOf('\n', start) + 1;
        const piece = chunk.subarray(start, lineEnd || chunk.length);
        start += piece.length;
        size += piece.length;
        pieces.push(piece);
        if (size > LARGEST_REQUEST_BYTES) {
          const kept = Buffer.concat(pieces);
          head ??= kept.subarray(0, END_BYTES);
          pieces = [kept.subarray(-END_BYTES)];
        }
        if (!lineEnd) continue;
        if (head) onDropped(idOf(head, Buffer.concat(pieces)));
        else this.push(Buffer.concat(pieces));
        [pieces, size, head] = [[], 0, undefined];
      }
      done();
    },
  });
}
