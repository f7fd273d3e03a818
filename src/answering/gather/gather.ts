import type { Trail } from '../../engine/index';
import { interleavePassages, type Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { Question } from '../answer';
import type { Advice } from './advice';
import { readAttachments } from './attachments';
import { contentsOf } from './contents';
import {
  citedSources,
  followUpKindOf,
  isOverview,
  refersBack,
  newAttachments,
  topicOf,
  type History,
} from './conversation';
import type { CurrentFiles } from './current-files';
import { callsOf, traceOf, usesOf, type LookupResult } from './lookups';
import { cutText, withoutRepeats } from './passages';
import { pointsAtEditor } from './pointing';
import { withSubject, attachmentsOfTopic, nameIn, subjectOfSelection, subjectOfTopic, subjectOfTrail } from './subject';
import { searchUnsaved } from './unsaved';
import { namesIn } from '../citations/terms';

const ATTACHED_SHARE = 0.7;
const CARRIED_SOURCES = 3;
const LONGEST_QUERY = 6000;
const ASKS_FOR_USES =
  /\b(?:who|what|which \w+) (?:else )?(?:calls?|uses?|invokes?|references)\b|\bwhere\b.{0,80}\b(?:called|used|invoked|referenced)\b|\b(?:callers|usages|call sites)\b/i;
const ASKS_FOR_TRACE = /^(?:trace|follow|show) the calls from \S+$/i;

export interface Material {
  attached: Passage[];
  /** Best first, without the attached lines. */
  found: Passage[];
  map?: string;
  trail?: Trail;
  /** The symbol that the question is about, if that is known. */
  subject?: string;
  /** Nothing is attached, and nothing that was found seems to fit. */
  weak: boolean;
  /** Nothing is attached, and other words might find more. */
  unsure?: boolean;
  /** For the model. */
  notes: string[];
  /** For the user. */
  warnings: string[];
}

/** Everything that a question could be answered from, of about `budget` tokens. */
export async function gather(
  { text, attachments: given = [] }: Question,
  history: History,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
  advice?: Advice,
): Promise<Material> {
  const asked = cutText(text, LONGEST_QUERY);
  const hasNewSelection = newAttachments(given, history.at(-1)).some(({ kind }) => kind === 'selection');
  const mayBeFollowUp = history.length > 0 && !hasNewSelection && !(given.length > 0 && pointsAtEditor(asked));
  const standaloneReply = mayBeFollowUp ? await files.index.context(asked, budget, signal) : undefined;
  const followUp = standaloneReply ? followUpKindOf(asked, standaloneReply) : 'independent';
  const isFollowUp = followUp !== 'independent';
  const attachments = isFollowUp && given.length === 0 ? await attachmentsOfTopic(history, files) : given;
  const { passages: attached, warnings } = await readAttachments(
    attachments,
    asked,
    budget * ATTACHED_SHARE,
    files,
    signal,
  );
  const selected = attachments.some(({ kind, path }) => kind === 'selection' && path === attached[0]?.path);
  const tokensLeft = Math.floor(attached.reduce((tokens, passage) => tokens - estimateTokens(passage.text), budget));
  const retrieve = (words: string[]) => files.index.context(words.join(' '), Math.max(tokensLeft, 200), signal);

  const named = nameIn(asked);
  const inSelection = selected && !named ? await subjectOfSelection(attachments, files, signal) : undefined;
  const implied =
    inSelection?.name ?? (isFollowUp && !named ? await subjectOfTopic(history, files, signal) : undefined);
  // "Explain this" says nothing by itself; the names in the selection lead to what it depends on.
  const selectedNames = selected ? namesIn(attached[0]?.text ?? '').slice(0, 8) : [];
  const needsSubject =
    followUp === 'dependent' || (followUp === 'independent' && refersBack(asked)) || ASKS_FOR_USES.test(asked);
  const isImplied = implied !== undefined && needsSubject;
  const ownReply =
    followUp !== 'dependent' || isImplied
      ? await retrieve([isImplied ? withSubject(implied, asked) : asked, ...selectedNames])
      : undefined;
  const topic = isFollowUp ? topicOf(history) : { questions: [], names: [] };
  const earlier = topic.questions.map((question) => cutText(question, LONGEST_QUERY / 4));
  const topicReply = isFollowUp ? await retrieve([...earlier, ...topic.names, asked]) : undefined;
  const replies = [ownReply, topicReply].filter((reply) => reply !== undefined);
  const mayBeOverview = attached.length === 0 && !isFollowUp;
  const ownTrail = ownReply && (mayBeOverview || !isOverview(ownReply)) ? ownReply.trail : undefined;

  const english = (standaloneReply ?? ownReply)?.english;
  const subject = inSelection?.place ?? named ?? implied;
  const lacksUses = ASKS_FOR_USES.test(english ?? asked) && (ownTrail?.kind !== 'callers' || isImplied);
  const lookUp = ASKS_FOR_TRACE.test(asked) ? traceOf : lacksUses ? usesOfSubject : undefined;
  const contents = await contentsOf(asked, given, files);
  const uses: LookupResult = contents ?? (subject && lookUp ? await lookUp(subject, files, signal) : { passages: [] });
  const carried = isFollowUp ? await carryOver(history, files) : [];
  const [best = [], next = []] = await Promise.all(replies.map(({ passages }) => files.withEdits(passages)));
  const advised = await Promise.all((advice?.searches ?? []).map((search) => retrieve([search])));
  const fitting = advised.filter((reply) => !reply.weak);
  const suggested = await Promise.all([advice, ...fitting].map((found) => files.withEdits(found?.passages ?? [])));
  const lists = followUp === 'dependent' ? [carried, ...suggested, best, next] : [...suggested, best, carried, next];
  const unsaved = await searchUnsaved(asked, files);
  const all = withoutRepeats([...attached, ...interleavePassages([unsaved, uses.passages, ...lists])]);
  const attachedCount = withoutRepeats(attached).length;
  const weak =
    attached.length + unsaved.length + uses.passages.length === 0 &&
    [...replies, ...advised].every((reply) => reply.weak);
  // The code graph does not know a name that exists only in unsaved text, so its trail would be about something else.
  const isOnlyInUnsavedText =
    unsaved.length > 0 && (named ? (await files.index.definitions(named, signal)).length === 0 : ownReply?.weak);
  const trail = uses.trail ?? (isOnlyInUnsavedText ? undefined : ownTrail);
  return {
    attached: all.slice(0, attachedCount),
    found: all.slice(attachedCount),
    map: mayBeOverview ? ownReply?.map : undefined,
    trail,
    subject: (isImplied ? implied : subjectOfTrail(trail, asked)) ?? named,
    weak,
    unsure: attached.length + unsaved.length === 0 && (english !== undefined || replies.every((reply) => reply.unsure)),
    notes: notesOn(attached, selected, weak),
    warnings: [...warnings, ...noticesOf([...replies, uses])],
  };
}

function noticesOf(replies: { notices?: string[] }[]): string[] {
  return [...new Set(replies.flatMap(({ notices = [] }) => notices))];
}

function notesOn([first]: Passage[], selected: boolean, weak: boolean): string[] {
  if (weak) return ['The search found nothing that fits well, so the sources may be unrelated to the question.'];
  if (!first) return [];
  return [selected ? 'Source [1] is what the user has selected.' : 'The first sources are what the user has attached.'];
}

/** Looks up the callers of a symbol, or its uses if it is never called, as with a constant. */
async function usesOfSubject(symbol: string, files: CurrentFiles, signal: AbortSignal): Promise<LookupResult> {
  const calls = await callsOf('callers', symbol, files, signal);
  if (calls.trail) return calls;
  const passages = await usesOf(symbol, files, signal);
  return { passages, notices: passages.length > 0 ? [] : calls.notices };
}

/** What the last answer cited, as it is now. */
async function carryOver(history: History, files: CurrentFiles): Promise<Passage[]> {
  const last = history.findLast(({ answer }) => answer.citations.length > 0);
  const cited = last ? citedSources(last.answer).slice(0, CARRIED_SOURCES) : [];
  const current = cited.map(async (source) => {
    const lines = await files.locate(source);
    return (lines && (await files.read(source.path, lines))) ?? [];
  });
  return (await Promise.all(current)).flat();
}
