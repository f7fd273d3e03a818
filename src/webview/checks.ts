import type { Answer, Warning } from '../answering/answer';
import { findingsOf, MARK_LABELS, summaryOf, type Mark } from '../answering/citations/findings';

const appearanceOf = (mark: Mark, icon: string, meaning: string) => ({ icon, label: MARK_LABELS[mark], meaning });

/** Each mark has its own icon and words, so that colour is never the only sign. */
export const CHECKS: Record<Mark, { icon: string; label: string; meaning: string }> = {
  confirmed: appearanceOf(
    'confirmed',
    'check',
    'A fact that the sentence states was tested against the code, and holds.',
  ),
  supported: appearanceOf('supported', 'sparkle', 'The model finds the sentence true, and quoted this line for it.'),
  matched: appearanceOf(
    'matched',
    'circle-small-filled',
    'The names in the sentence occur in what it cites. What it says of them was not tested.',
  ),
  unchecked: appearanceOf('unchecked', 'dash', 'The sentence has nothing that the check could settle.'),
  notShown: appearanceOf('notShown', 'question', 'The model found no line in the source that shows this.'),
  unmatched: appearanceOf(
    'unmatched',
    'warning',
    'The sentence names or quotes something that is not in what it cites.',
  ),
  contradicted: appearanceOf('contradicted', 'error', 'The code says otherwise.'),
  invalid: appearanceOf('invalid', 'circle-slash', 'The model cited a source that it was not given.'),
};

export const LIMIT_OF_CHECKS =
  'The check tests names, calls, values and order. It does not prove all that a sentence says.';

/** A one-line summary of the citations of a model's answer, with the worst of their marks. */
export function summarizeChecks(answer: Answer): { text: string; worst: Mark } | undefined {
  const wasChecked =
    answer.mode === 'model' && (answer.citations.length > 0 || (answer.complete && answer.text !== ''));
  return wasChecked ? summaryOf(answer) : undefined;
}

/** Whether a warning only repeats what the summary and its list say. */
export const isInSummary = ({ text }: Warning, answer: Answer) => findingsOf(answer.text, answer).includes(text);
