import type { StoredChunk } from '../../store/records';
import { isSamePart, type LineRange, type Passage } from '../../text/passage';
import { isPagePath } from '../../text/source-paths';
import { estimateTokens } from '../../text/tokens';
import { passageOf } from '../results';
import { isPartOfLine } from './units';

/** Some lines of a chunk. */
export interface Excerpt extends LineRange {
  chunk: StoredChunk;
}

export const wholeChunk = (chunk: StoredChunk): Excerpt => ({
  chunk,
  startLine: chunk.startLine,
  endLine: chunk.endLine,
});

export function textOf({ chunk, startLine, endLine }: Excerpt): string {
  return chunk.text
    .split('\n')
    .slice(startLine - chunk.startLine, endLine - chunk.startLine + 1)
    .join('\n');
}

/** The blank lines above count too, since they come along when neighbours are joined. */
const costOf = (excerpt: Excerpt) =>
  estimateTokens(`${excerpt.chunk.blanks?.join('\n') ?? ''}\n\n\n${textOf(excerpt)}`);

function follows({ chunk: next, startLine }: Excerpt, { chunk: last, endLine }: Excerpt): boolean {
  const touching = next.id === last.id + 1 && startLine === next.startLine && endLine === last.endLine;
  const samePlace = next.file === last.file && isSamePart(next, last);
  // A site's passage links to the heading above its first line, so each section stays a passage of its own.
  if (isPagePath(next.file.path) && next.text.startsWith('#')) return false;
  return touching && samePlace && !isPartOfLine(last) && !isPartOfLine(next);
}

/** Collects lines within a budget in tokens. No line is held, or paid for, twice. */
export class Basket {
  /** By chunk id, in the order of first taking. */
  private readonly held = new Map<number, Excerpt>();

  constructor(public left: number) {}

  /** Takes all of the excerpts, or none if together they cost more than `most` tokens or than what is left. */
  take(excerpts: Excerpt[], most = this.left): boolean {
    let cost = 0;
    const grown = excerpts.map(({ chunk, startLine, endLine }) => {
      const before = this.held.get(chunk.id);
      const after = {
        chunk,
        startLine: Math.min(startLine, before?.startLine ?? startLine),
        endLine: Math.max(endLine, before?.endLine ?? endLine),
      };
      cost += costOf(after) - (before ? costOf(before) : 0);
      return after;
    });
    if (cost > Math.min(most, this.left)) return false;
    this.left -= cost;
    for (const excerpt of grown) this.held.set(excerpt.chunk.id, excerpt);
    return true;
  }

  /** Takes as many of an excerpt's first lines as fit. */
  takeStart(excerpt: Excerpt, most = this.left): void {
    let { endLine } = excerpt;
    while (endLine >= excerpt.startLine && !this.take([{ ...excerpt, endLine }], most)) endLine--;
  }

  /** Neighbours are joined, and a passage takes the rank of its first-taken part. */
  passages(): Passage[] {
    const runs: { passage: Passage; last: Excerpt; rank: number }[] = [];
    for (const [rank, excerpt] of [...[...this.held.values()].entries()].sort(
      ([, a], [, b]) => a.chunk.id - b.chunk.id,
    )) {
      const { chunk, startLine, endLine } = excerpt;
      const run = runs.at(-1);
      if (run && follows(excerpt, run.last)) {
        const blanks = chunk.blanks ?? Array<string>(startLine - run.last.endLine - 1).fill('');
        run.passage = { ...run.passage, endLine, text: [run.passage.text, ...blanks, textOf(excerpt)].join('\n') };
        Object.assign(run, { last: excerpt, rank: Math.min(run.rank, rank) });
      } else {
        runs.push({ passage: { ...passageOf(chunk), startLine, endLine, text: textOf(excerpt) }, last: excerpt, rank });
      }
    }
    return runs.sort((a, b) => a.rank - b.rank).map(({ passage }) => passage);
  }
}
