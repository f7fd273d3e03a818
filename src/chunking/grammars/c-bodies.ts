import { CHUNK_SIZE } from '../limits';
import { C_COMMENT, C_DIRECTIVE, C_STRING } from './c-macros';

const TOKENS = new RegExp(`${C_COMMENT}|${C_STRING}|${C_DIRECTIVE}|[{}]`, 'gm');
const ENDS_SIGNATURE = /(?:\)|\b(?:const|noexcept|override))\s+$/;
const ENDS_TYPE_HEAD = /\b(?:__attribute__|alignas|decltype)\b[^;{}]*$/;
const [SPACE, NEWLINE, SEMICOLON] = [0x20, 0x0a, 0x3b];

type Range = [start: number, end: number];

/**
 * Blanks the code of bodies that fit a chunk. Nothing in them is cut or defined, yet they hold most of the tokens and
 * most of the parse errors. Comments stay, and strings become statements.
 */
export function withBlankedBodies(text: string): string {
  const bodies: Range[] = [];
  const kept: Range[] = [];
  const open: number[] = [];
  let lastDirective = -1;
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === '{') open.push(index);
    else if (token === '}') {
      const start = open.pop() ?? -1;
      // Across an `#else`, braces need not match.
      if (start <= lastDirective || index - start > CHUNK_SIZE || !opensBody(text, start)) continue;
      while ((bodies.at(-1)?.[0] ?? -1) > start) bodies.pop();
      bodies.push([start + 1, index]);
    } else if (/^\s*#/.test(token)) lastDirective = index;
    else kept.push([index, index + token.length]);
  }
  return erase(text, bodies, kept);
}

function opensBody(text: string, brace: number): boolean {
  const before = (length: number) => text.slice(Math.max(0, brace - length), brace);
  return ENDS_SIGNATURE.test(before(24)) && !ENDS_TYPE_HEAD.test(before(80));
}

function erase(text: string, bodies: Range[], kept: Range[]): string {
  const units = new Uint16Array(text.length);
  const bytes = Buffer.from(units.buffer);
  bytes.write(text, 'utf16le');
  let next = 0;
  for (const [start, end] of bodies) {
    let afterString = false;
    while ((kept[next]?.[0] ?? Infinity) < start) next++;
    for (let at = start; at < end; at++) {
      const keep = kept[next];
      if (keep?.[0] === at) {
        afterString ||= text[at] !== '/';
        at = keep[1] - 1;
        next++;
      } else if (units[at] !== NEWLINE) {
        units[at] = afterString ? SEMICOLON : SPACE;
        afterString = false;
      }
    }
  }
  return bytes.toString('utf16le');
}
