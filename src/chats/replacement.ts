import type { Answer, Warning } from '../answering/answer';

/** Grades an answer from 0 (empty) to 4 (a model's complete answer). */
function gradeOf({ text, mode, complete, sources }: Answer): number {
  if (!text.trim()) return 0;
  if (mode === 'quoted') return sources.length === 0 ? 1 : 2;
  return complete ? 4 : 3;
}

/** Whether the user would lose by having `attempt` in the place of `earlier`. Of two fragments the longer is better. */
export function isWorse(attempt: Answer, earlier: Answer): boolean {
  const gain = gradeOf(attempt) - gradeOf(earlier);
  return gain < 0 || (gain === 0 && !attempt.complete && attempt.text.length < earlier.text.length);
}

/** Why an attempt fell short, worded to stand below the earlier answer. */
export function whyAttemptFailed(attempt: Answer): Warning {
  const { warnings } = attempt;
  const cause = warnings.find(({ action }) => action) ?? warnings.at(-1) ?? { text: attempt.text };
  return { ...cause, text: cause.text.replace(/^The answer is incomplete/, 'The new one was incomplete') };
}
