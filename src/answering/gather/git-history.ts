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
import { withSubject, attachmentsOfTopic, nameIn, subjectOfTopic } from './subject';

const ATTACHED_SHARE = 0.3;
const POINTS_AT_SELECTION = /\b(?:here|it|this|these|that)\b(?! (?:week|month|year|sprint|project|repo))/i;
const GIT_HISTORY_NOTE =
  'Sources whose path starts with "git:" are from the history. In a diff, a line with - was removed and a line with + was added. Give a reason for a change only if a message or a comment states it.';

/** Undefined for any other question, and where the history has nothing to say. */
export async function gatherGitHistory(
  { text, attachments: given = [] }: Question,
  history: History,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
): Promise<Material | undefined> {
  const question = historyQuestionOf(text);
  if (!question) return undefined;
  const isOneDiff = asksForOneDiff(question);
  // When code is selected, "this branch" means a branch of an `if` in it, not a git branch.
  if (isOneDiff && !question.isCertain && given.some(({ kind }) => kind === 'selection')) return undefined;
  const isFollowUp =
    !isOneDiff && given.length === 0 && history.length > 0 && question.subject.length === 0 && refersBack(text);
  const attachments = isFollowUp ? await attachmentsOfTopic(history, files) : attachmentsMeantBy(given, question);
  const implied = isFollowUp && attachments.length === 0 ? await subjectOfTopic(history, files, signal) : undefined;

  const selections = attachments.filter(({ kind }) => kind === 'selection');
  const attached = await readAttachments(selections, text, budget * ATTACHED_SHARE, files, signal);
  const left = attached.passages.reduce((tokens, passage) => tokens - estimateTokens(passage.text), budget);
  const query = [implied ? withSubject(implied, text) : text, ...attachments.map(filterFor)].join(' ');
  const { passages, trail, notices } = await files.index.context(query, left, signal);
  if (!passages.some(isHistory)) return undefined;
  const own = withoutRepeats(attached.passages);
  return {
    attached: own,
    found: withoutRepeats([...own, ...(await files.withEdits(passages))]).slice(own.length),
    trail,
    subject: implied ?? nameIn(text),
    weak: false,
    notes: [...(own.length > 0 ? ['Source [1] is what the user has selected.'] : []), GIT_HISTORY_NOTE],
    warnings: [...attached.warnings, ...notices],
  };
}

/**
 * Returns the attachments that the question refers to. A selection is sent with every question, even one that is about
 * something else.
 */
function attachmentsMeantBy(attachments: Attachment[], question: HistoryQuestion): Attachment[] {
  if (asksForOneDiff(question) || nameIn(question.text)) return [];
  const meansSelection = question.kind === 'lines' || POINTS_AT_SELECTION.test(question.text);
  return attachments.filter(({ kind }) => kind !== 'selection' || meansSelection);
}

function filterFor(attachment: Attachment): string {
  const lines = attachment.kind === 'selection' ? `:${attachment.startLine}-${attachment.endLine}` : '';
  return attachment.path ? `path:"${attachment.path}${lines}"` : '';
}
