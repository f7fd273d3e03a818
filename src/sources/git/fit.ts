import { interleave } from '../../text/interleave';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';

/** In tokens. A passage that is cut shorter than this says little. */
const MIN_PASSAGE_TOKENS = 150;

export const tokensIn = (passages: Passage[]) => passages.reduce((sum, { text }) => sum + estimateTokens(text), 0);

/**
 * As much of each list as fits the budget, in the lists' order. They take turns, and a long passage is cut to its
 * share, so that one new file does not crowd out the other changes.
 */
export function fit(lists: Passage[][], budget: number): { passages: Passage[]; isWhole: boolean } {
  const turns = interleave(lists);
  const share = shareFor(
    turns.map(({ text }) => estimateTokens(text)),
    budget,
  );
  const kept = new Map<Passage, Passage>();
  let left = budget;
  for (const passage of turns) {
    const start = startOf(passage, Math.min(share, left));
    if (!start || (start !== passage && left < MIN_PASSAGE_TOKENS && kept.size > 0)) continue;
    kept.set(passage, start);
    left -= estimateTokens(start.text);
  }
  return {
    passages: lists.flat().flatMap((passage) => kept.get(passage) ?? []),
    isWhole: turns.every((passage) => kept.get(passage) === passage),
  };
}

/** The length to which the longest are cut, so that all fit. */
function shareFor(sizes: number[], budget: number): number {
  let left = budget;
  for (const [at, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = left / (sizes.length - at);
    if (size > share) return Math.max(share, MIN_PASSAGE_TOKENS);
    left -= size;
  }
  return Infinity;
}

function startOf(passage: Passage, tokens: number): Passage | undefined {
  if (estimateTokens(passage.text) <= tokens) return passage;
  let left = tokens;
  const lines = passage.text.split('\n').filter((line) => (left -= estimateTokens(`${line}\n`)) >= 0);
  if (lines.length === 0) return undefined;
  return { ...passage, endLine: passage.startLine + lines.length - 1, text: lines.join('\n') };
}
