// Whether a commit only wrote a line differently, or moved it.
import type { Patch } from './patches';

/** Formatters add and drop spaces, quotes, brackets, commas and semicolons, so none of those is a token. */
const TOKEN = /[\p{L}\p{N}_]+|[^\s'"`,;(){}\\]/gu;
/**
 * The shortest code that counts as moved, in characters of tokens. Shorter code, such as `return x`, occurs in many
 * places without having moved.
 */
const SHORTEST_MOVED = 9;

interface Token {
  text: string;
  /** From 1. */
  line: number;
}

const tokensIn = (lines: string[], from: number, to: number): Token[] =>
  lines
    .slice(from, to)
    .flatMap((text, at) => (text.match(TOKEN) ?? []).map((token) => ({ text: token, line: from + at + 1 })));

export const hasLetterOrDigit = (line: string) => /[\p{L}\p{N}]/u.test(line);

/** Returns where a line that `patch` adds stood before, if one of `origins` removes the same code. */
export function earlierPlaces(patch: Patch, origins: Patch[]) {
  const removed = origins.flatMap((origin) =>
    origin.edits.map((edit) => ({ origin, edit, tokens: tokensIn(origin.before, edit.oldStart, edit.oldEnd) })),
  );
  const added = new Map(patch.edits.map((edit) => [edit, tokensIn(patch.after, edit.start, edit.end)]));
  return (line: number): { path: string; line: number } | undefined => {
    const own = patch.edits.find(({ start, end }) => start < line && line <= end);
    const tokens = (own && added.get(own)) ?? [];
    const first = tokens.findIndex((token) => token.line === line);
    if (first < 0) return undefined;
    for (const { origin, edit, tokens: old } of [...removed.filter(({ edit }) => edit === own), ...removed]) {
      const isEnough = (at: number) => edit === own || sharedLength(tokens, first, old, at) >= SHORTEST_MOVED;
      const match = old.find((_, at) => isSameCode(tokens, first, old, at) && isEnough(at));
      if (match) return { path: origin.file.oldPath ?? origin.file.path, line: match.line };
    }
    return undefined;
  };
}

/** Whether the tokens around two places are equal, each way, up to where both sides break their lines together. */
function isSameCode(ours: Token[], at: number, theirs: Token[], theirAt: number): boolean {
  return [1, -1].every((step) => {
    for (let [mine, other] = [at, theirAt]; ; mine += step, other += step) {
      if (!ours[mine] || ours[mine]?.text !== theirs[other]?.text) return false;
      if (ours[mine + step]?.line !== ours[mine]?.line && theirs[other + step]?.line !== theirs[other]?.line)
        return true;
    }
  });
}

/**
 * How many characters are equal around two places, including the lines before and after. It stops at `SHORTEST_MOVED`.
 */
function sharedLength(ours: Token[], at: number, theirs: Token[], theirAt: number): number {
  let length = 0;
  for (const step of [1, -1]) {
    for (let offset = Math.min(step, 0); length < SHORTEST_MOVED; offset += step) {
      const text = ours[at + offset]?.text;
      if (!text || text !== theirs[theirAt + offset]?.text) break;
      length += text.length;
    }
  }
  return length;
}
