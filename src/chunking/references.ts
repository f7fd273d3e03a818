import type { Chunk } from './chunk';

const ENDS_IN_NAME = /[\p{L}\p{N}\p{M}_]$/u;
const STARTS_IN_NAME = /^[\p{L}\p{N}\p{M}_]/u;

/** The lines, in order, where `name` stands as a whole identifier outside comments and strings. */
export function linesUsing(chunk: Pick<Chunk, 'text' | 'startLine' | 'inert'>, name: string): number[] {
  const { text } = chunk;
  const lines: number[] = [];
  let [line, lineEnd] = [chunk.startLine, text.indexOf('\n')];
  for (const at of offsetsOf(chunk, name)) {
    for (; lineEnd >= 0 && lineEnd < at; lineEnd = text.indexOf('\n', lineEnd + 1)) line++;
    if (lines.at(-1) !== line) lines.push(line);
  }
  return lines;
}

/** The offsets in the text where `name` stands as a whole identifier outside comments and strings. */
export function offsetsOf({ text, inert }: Pick<Chunk, 'text' | 'inert'>, name: string): number[] {
  const offsets: number[] = [];
  if (!name) return offsets;
  let span = 0;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const end = at + name.length;
    // A `$` before a name is a sigil in PHP, Bash, Kotlin and Dart; after one, it is a part of it.
    const after = text.slice(end, end + 2);
    if (
      ENDS_IN_NAME.test(text.slice(Math.max(0, at - 2), at)) ||
      STARTS_IN_NAME.test(after) ||
      /^\$(?![\w{(])/.test(after)
    )
      continue;
    while ((inert[span + 1] ?? Infinity) <= at) span += 2;
    if ((inert[span] ?? Infinity) > at) offsets.push(at);
  }
  return offsets;
}
