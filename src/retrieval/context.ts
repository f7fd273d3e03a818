import type { Catalog } from '../store/catalog';
import type { ChunkEntry, StoredChunk } from '../store/records';
import type { Passage } from '../text/passage';
import { estimateTokens } from '../text/tokens';
import { X } from './query';
import type { Hit } from './rank';
import { passageOf } from './results';

/** A hit grows to its enclosing function or section if that has at most this many chunks and fits. */
const MOST_WIDENED_CHUNKS = X.wide ?? 3;
/** No single hit may widen to more of the budget than this. */
const LARGEST_WIDENED_SHARE = 0.35;
/** Hits far below the best only distract a model. */
const LEAST_SCORE_SHARE = X.least ?? 0.3;
const MOST_HITS = 60;

/** The chunks of the largest definition around the hit that is still small. */
function widened(chunk: StoredChunk): ChunkEntry[] {
  const spans = chunk.definitions.map(({ startLine, endLine }) =>
    chunk.file.chunks.filter((other) => other.endLine >= startLine && other.startLine <= endLine),
  );
  return spans.filter((span) => span.length <= MOST_WIDENED_CHUNKS).sort((a, b) => b.length - a.length)[0] ?? [];
}

const costOf = (chunks: StoredChunk[]) => chunks.reduce((sum, { text }) => sum + estimateTokens(text) + 1, 0);

/** A part of an overlong line is no neighbour of anything: joined by a line end, it would misquote the file. */
function isPartOfLine({ file, id, startLine, endLine }: StoredChunk): boolean {
  const at = id - (file.chunks[0]?.id ?? 0);
  return file.chunks[at - 1]?.endLine === startLine || file.chunks[at + 1]?.startLine === endLine;
}

function follows(next: StoredChunk, last: StoredChunk): boolean {
  const samePlace = next.file === last.file && next.page === last.page && next.cell === last.cell;
  return samePlace && next.id === last.id + 1 && !isPartOfLine(last) && !isPartOfLine(next);
}

/** Joins neighbours. A passage takes the rank of its best chunk. */
export function merged(chosen: StoredChunk[]): Passage[] {
  const runs: { passage: Passage; last: StoredChunk; rank: number }[] = [];
  for (const [rank, chunk] of [...chosen.entries()].sort(([, a], [, b]) => a.id - b.id)) {
    const run = runs.at(-1);
    if (!run || !follows(chunk, run.last)) {
      runs.push({ passage: passageOf(chunk), last: chunk, rank });
      continue;
    }
    const blanks = chunk.blanks ?? Array<string>(chunk.startLine - run.last.endLine - 1).fill('');
    run.passage.text = [run.passage.text, ...blanks, chunk.text].join('\n');
    run.passage.endLine = chunk.endLine;
    Object.assign(run, { last: chunk, rank: Math.min(run.rank, rank) });
  }
  return runs.sort((a, b) => a.rank - b.rank).map(({ passage }) => passage);
}

/** As many of a passage's first lines as fit. */
export function cutToFit(passage: Passage, budget: number): Passage[] {
  let spent = 0;
  const lines = passage.text.split('\n').filter((line) => (spent += estimateTokens(`${line}\n`)) <= budget);
  return lines.length > 0
    ? [{ ...passage, endLine: passage.startLine + lines.length - 1, text: lines.join('\n') }]
    : [];
}

/** Fills the budget, best first: each hit whole if its surroundings fit, neighbours joined, copies dropped. */
export async function assembleContext(ranked: Hit[], budget: number, catalog: Catalog): Promise<Passage[]> {
  const least = (ranked[0]?.score ?? 0) * LEAST_SCORE_SHARE;
  const hits = ranked.filter(({ score }) => score >= least).slice(0, Math.max(MOST_HITS, budget / 100));
  const spans = hits.map(({ chunk }) => widened(chunk));
  const stored = new Map((await catalog.fetch([...new Set(spans.flat())])).map((chunk) => [chunk.id, chunk]));
  const chosen = new Map<number, StoredChunk>();
  const texts = new Set<string>();
  let left = budget;
  hits.forEach(({ chunk }, at) => {
    if (texts.has(chunk.text) && !chosen.has(chunk.id)) return;
    const fresh = (chunks: StoredChunk[]) => chunks.filter(({ id }) => !chosen.has(id));
    const whole = fresh((spans[at] ?? []).flatMap(({ id }) => stored.get(id) ?? []));
    const fits = whole.length > 0 && costOf(whole) <= Math.min(left, budget * LARGEST_WIDENED_SHARE);
    const taken = fits ? whole : fresh([chunk]);
    if (costOf(taken) > left || (at > 0 && chosen.size === 0)) return;
    left -= costOf(taken);
    for (const piece of taken) {
      chosen.set(piece.id, piece);
      texts.add(piece.text);
    }
  });
  const [best] = hits;
  return chosen.size === 0 && best ? cutToFit(passageOf(best.chunk), budget) : merged([...chosen.values()]);
}
