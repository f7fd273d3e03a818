// The material for a question about the git history. The index finds the commits; this says what "here" and "it" mean.
import { asksForOneDiff, historyQuestionOf, type HistoryQuestion } from '../../sources/git/question';
import { isHistory } from '../../text/source-paths';
import { estimateTokens } from '../../text/tokens';
import type { Attachment, Question } from '../answer';
import { readAttachments } from './attachments';
import { refersBack, type History } from './conversation';
import type { CurrentFiles } from './current-files';
import type { Material } from './gather';
import { withoutRepeats } from './passages';
import { about, attachmentsOfTopic, nameIn, subjectOfTopic } from './subject';

const ATTACHED_SHARE = 0.3;
const POINTS = /\b(?:here|it|this|these|that)\b(?! (?:week|month|year|sprint|project|repo))/i;
const ON_HISTORY =
  'Sources whose path starts with "git:" are from the history. In a diff, a line with - was removed and a line with + was added. Give a reason for a change only if a message or a comment states it.';

/** Undefined for any other question, and where the history has nothing to say. */
export async function gatherPast(
  { text, attachments: given = [] }: Question,
  history: History,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
): Promise<Material | undefined> {
  const question = historyQuestionOf(text);
  if (!question) return undefined;
  const isOneDiff = asksForOneDiff(question);
  // Beside a selection, "this branch" is one of its `if`.
  if (isOneDiff && !question.isCertain && given.some(({ kind }) => kind === 'selection')) return undefined;
  const follows =
    !isOneDiff && given.length === 0 && history.length > 0 && question.subject.length === 0 && refersBack(text);
  const attachments = follows ? await attachmentsOfTopic(history, files) : meantOf(given, question);
  const implied = follows && attachments.length === 0 ? await subjectOfTopic(history, files, signal) : undefined;

  const selections = attachments.filter(({ kind }) => kind === 'selection');
  const attached = await readAttachments(selections, text, budget * ATTACHED_SHARE, files, signal);
  const left = attached.passages.reduce((tokens, passage) => tokens - estimateTokens(passage.text), budget);
  const query = [implied ? about(implied, text) : text, ...attachments.map(filterFor)].join(' ');
  const { passages, trail, notices } = await files.index.context(query, left, signal);
  if (!passages.some(isHistory)) return undefined;
  const own = withoutRepeats(attached.passages);
  return {
    attached: own,
    found: withoutRepeats([...own, ...(await files.withEdits(passages))]).slice(own.length),
    trail,
    subject: implied ?? nameIn(text),
    weak: false,
    notes: [...(own.length > 0 ? ['Source [1] is what the user has selected.'] : []), ON_HISTORY],
    warnings: [...attached.warnings, ...notices],
  };
}

/** A selection goes along with every question, also with one that is about something else. */
function meantOf(attachments: Attachment[], question: HistoryQuestion): Attachment[] {
  if (asksForOneDiff(question) || nameIn(question.text)) return [];
  const meansSelection = question.kind === 'lines' || POINTS.test(question.text);
  return attachments.filter(({ kind }) => kind !== 'selection' || meansSelection);
}

function filterFor(attachment: Attachment): string {
  const lines = attachment.kind === 'selection' ? `:${attachment.startLine}-${attachment.endLine}` : '';
  return attachment.path ? `path:"${attachment.path}${lines}"` : '';
}
