import type { Answer, Check } from '../answering/answer';

/** Each result has its own icon and words, so that colour is never the only sign. */
export const CHECKS: Record<Check, { icon: string; label: string; meaning: string }> = {
  matched: {
    icon: 'check',
    label: 'names found',
    meaning: 'The names and quotations in the sentence occur in what it cites.',
  },
  unmatched: {
    icon: 'warning',
    label: 'name not found',
    meaning: 'The sentence names or quotes something that is not in what it cites.',
  },
  unchecked: {
    icon: 'dash',
    label: 'nothing to check',
    meaning: 'The sentence has no name or quotation to look for.',
  },
  invalid: {
    icon: 'circle-slash',
    label: 'no such source',
    meaning: 'The model cited a source that it was not given.',
  },
};

export const LIMIT_OF_CHECKS = 'The check finds invented names. It does not prove that a claim is true.';

/** One line on the citations of a model's answer, with the worst result among them. */
export function summarizeChecks({ mode, citations }: Answer): { text: string; worst: Check } | undefined {
  if (mode !== 'model' || citations.length === 0) return undefined;
  const having = (wanted: Check) => citations.filter(({ check }) => check === wanted).length;
  const [total, doubtful, matched] = [citations.length, having('unmatched') + having('invalid'), having('matched')];
  if (doubtful > 0) return { text: `Name check: ${doubtful} of ${total} failed`, worst: 'unmatched' };
  if (matched === 0) return { text: 'Name check: nothing to check', worst: 'unchecked' };
  return { text: `Name check: ${matched} of ${total} matched`, worst: 'matched' };
}
