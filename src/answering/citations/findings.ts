// The results of the check in words, the same for the chat, the command line and agents.
import type { Checked, Citation } from '../answer';
import { inlineCode } from '../markdown';

/** What a reader is shown of a citation, the worst first. */
export const MARKS = [
  'invalid',
  'contradicted',
  'unmatched',
  'notShown',
  'confirmed',
  'supported',
  'matched',
  'unchecked',
] as const;
export type Mark = (typeof MARKS)[number];

export const MARK_LABELS: Record<Mark, string> = {
  invalid: 'no such source',
  contradicted: 'contradicted',
  unmatched: 'name not found',
  notShown: 'not shown, says the model',
  confirmed: 'confirmed',
  supported: 'supported, says the model',
  matched: 'names found',
  unchecked: 'not checked',
};

const MAX_LISTED = 8;
const LONGEST_QUOTED_LINE = 160;

export const markOf = ({ check, verdict }: Pick<Citation, 'check' | 'verdict'>): Mark => verdict ?? check;
export const isFailure = (mark: Mark) => MARKS.indexOf(mark) <= MARKS.indexOf('notShown');

/** Whether a citation has neither failed nor been confirmed, so that a model's review could still decide it. */
export const isUndecided = (citation: Citation) => ['matched', 'unchecked'].includes(markOf(citation));

/** Why a citation has its mark, and what the code has instead. Empty where the mark says it all. */
export function explanationOf({ reason, instead, path }: Pick<Citation, 'reason' | 'instead' | 'path'>): string {
  if (!instead) return reason ?? '';
  const place = instead.path === path ? `Line ${instead.startLine}` : `${instead.path}:${instead.startLine}`;
  const line = instead.text.trim();
  const quoted = line.length > LONGEST_QUOTED_LINE ? `${line.slice(0, LONGEST_QUOTED_LINE)}…` : line;
  return `${reason ?? ''} ${place} has ${inlineCode(quoted)}`.trim();
}

/** Returns one sentence for each kind of problem that the check found. None of them quotes a file. */
export function findingsOf(text: string, { citations, unmatched }: Checked): string[] {
  const list = (items: string[], separator = ', ') => [...new Set(items)].slice(0, MAX_LISTED).join(separator);
  const markerOf = ({ source, start, end }: Citation) => (source ? `[${source}]` : text.slice(start, end));
  const withMark = (mark: Mark) => citations.filter((citation) => markOf(citation) === mark);
  const [invalid, notShown] = [withMark('invalid').map(markerOf), withMark('notShown').map(markerOf)];
  const contradictions = withMark('contradicted').map((citation) => `${markerOf(citation)} ${citation.reason ?? ''}`);
  return [
    citations.length === 0 && 'This answer cites no source.',
    invalid.length > 0 && `Cited, but not among the sources: ${list(invalid)}.`,
    unmatched.length > 0 && `Not found in the cited sources: ${list(unmatched.map(({ name }) => name))}.`,
    contradictions.length > 0 && `The code says otherwise: ${list(contradictions, ' ')}`,
    notShown.length > 0 && `The model found no line that shows the claim in ${list(notShown)}.`,
  ].filter((finding) => finding !== false);
}

/** Returns the missing names that belong to no citation, because their sentences cite nothing. */
export function uncitedNames({ citations, unmatched }: Checked): string[] {
  const flagged = citations.filter(({ check }) => check === 'unmatched');
  const names = unmatched.filter(({ isUncited }) => isUncited ?? flagged.length === 0);
  return [...new Set(names.map(({ name }) => name))];
}

/** One line on all citations. If anything is wrong, it says only that. */
export function summaryOf(checked: Checked): { text: string; worst: Mark } {
  const marks = checked.citations.map(markOf);
  const countOf = (mark: Mark) => marks.filter((each) => each === mark).length;
  const [failed, names] = [marks.filter(isFailure).length, uncitedNames(checked).length];
  const total = `${marks.length} citation${marks.length === 1 ? '' : 's'}`;
  const problems = [
    marks.length === 0 && 'This answer cites no source',
    failed > 0 && `${failed} of ${total} failed the check`,
    names > 0 && `${names} uncited name${names === 1 ? ' is' : 's are'} in no source`,
  ].filter(Boolean);
  const present = MARKS.filter((mark) => countOf(mark) > 0);
  if (problems.length > 0) return { text: problems.join('; '), worst: present.find(isFailure) ?? 'unmatched' };
  const counts = present.map(
    (mark) =>
      `${countOf(mark)} ${mark === 'matched' ? 'with names found' : mark === 'supported' ? 'supported by the model' : MARK_LABELS[mark]}`,
  );
  // The weakest mark is used: a tick for the whole answer would also vouch for sentences that were never confirmed.
  return { text: `${total}: ${counts.join(', ')}`, worst: present.at(-1) ?? 'unchecked' };
}
