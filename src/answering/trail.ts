// A context's trail in words. Models, agents and the terminal all read the same ones.
import type { Trail, TrailEntry } from '../engine/index';
import { NO_CALLS } from './calls';

const DEEPEST_INDENT = 8;

const TITLES: Record<Trail['kind'], (subject: string) => string> = {
  flow: (subject) => `The calls from ${subject} onward`,
  callers: (subject) => `The calls of ${subject}`,
  impact: (subject) => `What a change to ${subject} reaches`,
  list: (subject) => `${subject}, and all of its kind`,
  overview: () => 'The central types and the entry points',
  contents: (subject) => `What is in ${subject}`,
};

/** `quote` writes the subject's name. */
export function titleOf({ kind, subject }: Trail, quote = (name: string) => name): string {
  if (subject) return TITLES[kind](quote(subject));
  if (kind === 'impact') return 'What the change reaches';
  return kind === 'list' ? 'All of this kind' : TITLES[kind](kind === 'flow' ? 'the entry' : 'it');
}

/** Returns an entry's labels after a space, such as ` (possible, test)`, or an empty string if it has none. */
export function marksOf({ isPossible, inTest }: Pick<TrailEntry, 'isPossible' | 'inTest'>): string {
  const marks = [isPossible && 'possible', inTest && 'test'].filter(Boolean);
  return marks.length > 0 ? ` (${marks.join(', ')})` : '';
}

/** `path:line symbol → callee`, indented by its depth. */
export function rowOf(entry: TrailEntry, place = `${entry.path}:${entry.line}`): string {
  const { symbol, callee, depth } = entry;
  const indent = '  '.repeat(Math.min(depth, DEEPEST_INDENT));
  return `${indent}${place} ${symbol}${callee ? ` → ${callee}` : ''}${marksOf(entry)}`;
}

export const POSSIBLE_MEANS = '"possible" marks a guess: the code does not prove that the call goes there.';

/** What a reader must know so as not to take a guess for a fact, or a part for the whole. */
export function caveatsOf({ kind, entries, omitted }: Trail): string[] {
  const isUncalled =
    (kind === 'callers' || kind === 'impact') && omitted === 0 && entries.every(({ callee }) => !callee);
  return [
    isUncalled && NO_CALLS.callers,
    entries.some(({ isPossible }) => isPossible) && POSSIBLE_MEANS,
    omitted > 0 && `The list was cut: ${omitted} more did not fit.`,
  ].filter((caveat) => caveat !== false);
}

/** The first entries. The others are counted as omitted. */
export function startOf(trail: Trail, count: number): Trail {
  const entries = trail.entries.slice(0, count);
  return { ...trail, entries, omitted: trail.omitted + trail.entries.length - entries.length };
}
