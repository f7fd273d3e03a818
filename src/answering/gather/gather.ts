import type { ContextReply, Trail } from '../../engine/index';
import { interleavePassages, type Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { Question } from '../answer';
import { readAttachments } from './attachments';
import { citedSources, footingOf, topicOf, type History } from './conversation';
import type { CurrentFiles } from './current-files';
import { usesOf } from './lookups';
import { cutText, withoutRepeats } from './passages';
import { namesIn } from '../citations/terms';

const ATTACHED_SHARE = 0.7;
const CARRIED_SOURCES = 3;
const LONGEST_QUERY = 6000;
const ASKS_FOR_USES =
  /\b(?:who|what|which \w+) (?:else )?(?:calls?|uses?|invokes?|references)\b|\bwhere\b.{0,80}\b(?:called|used|invoked|referenced)\b|\b(?:callers|usages|call sites)\b/i;

export interface Material {
  attached: Passage[];
  /** Best first, without the attached lines. */
  found: Passage[];
  map?: string;
  trail?: Trail;
  /** Nothing is attached, and nothing that was found seems to fit. */
  weak: boolean;
  /** For the model. */
  notes: string[];
  /** For the user. */
  warnings: string[];
}

/** Everything that a question could be answered from, of about `budget` tokens. */
export async function gather(
  { text, attachments = [] }: Question,
  history: History,
  budget: number,
  files: CurrentFiles,
  signal: AbortSignal,
): Promise<Material> {
  const asked = cutText(text, LONGEST_QUERY);
  const { passages: attached, warnings } = await readAttachments(
    attachments,
    asked,
    budget * ATTACHED_SHARE,
    files,
    signal,
  );
  const selected = attachments.some(({ kind, path }) => kind === 'selection' && path === attached[0]?.path);
  const left = Math.floor(attached.reduce((tokens, passage) => tokens - estimateTokens(passage.text), budget));
  const retrieve = (words: string[]) => files.index.context(words.join(' '), Math.max(left, 200), signal);

  // "Explain this" says nothing by itself; the names in the selection lead to what it depends on.
  const selectedNames = selected ? namesIn(attached[0]?.text ?? '').slice(0, 8) : [];
  const own = await retrieve([asked, ...selectedNames]);
  const footing = history.length === 0 || selected ? 'alone' : footingOf(asked, own);
  const follows = footing !== 'alone';
  const topic = follows ? topicOf(history) : { questions: [], names: [] };
  const earlier = topic.questions.map((question) => cutText(question, LONGEST_QUERY / 4));
  const joint = follows ? await retrieve([...earlier, ...topic.names, asked]) : undefined;
  const replies = [footing === 'leans' ? undefined : own, joint].filter((reply) => reply !== undefined);

  const subjects = [...namesIn(asked), ...topic.names];
  const uses = ASKS_FOR_USES.test(asked) ? await usesOfSubject(subjects, earlier[0], files, signal) : [];
  const carried = follows ? await carryOver(history, files) : [];
  const [best = [], next = []] = await Promise.all(replies.map(({ passages }) => files.withEdits(passages)));
  const lists = footing === 'leans' ? [uses, carried, best] : [uses, best, carried, next];
  const all = withoutRepeats([...attached, ...interleavePassages(lists)]);
  const attachedCount = withoutRepeats(attached).length;
  const weak = attached.length === 0 && uses.length === 0 && replies.every((reply) => reply.weak);
  return {
    attached: all.slice(0, attachedCount),
    found: all.slice(attachedCount),
    map: attached.length > 0 ? undefined : own.map,
    trail: replies.find(({ trail }) => trail)?.trail,
    weak,
    notes: notesOn(attached, selected, weak),
    warnings: [...warnings, ...noticesOf([own, ...replies])],
  };
}

function noticesOf(replies: ContextReply[]): string[] {
  return [...new Set(replies.flatMap(({ notices }) => notices))];
}

function notesOn([first]: Passage[], selected: boolean, weak: boolean): string[] {
  if (weak) return ['The search found nothing that fits well, so the sources may be unrelated to the question.'];
  if (!first) return [];
  return [selected ? 'Source [1] is what the user has selected.' : 'The first sources are what the user has attached.'];
}

/** Where no name was said, "it" is the definition that the earlier question leads to. */
async function usesOfSubject(names: string[], earlier: string | undefined, files: CurrentFiles, signal: AbortSignal) {
  const best = names.length === 0 && earlier ? await files.index.search(earlier, { limit: 1 }, signal) : undefined;
  const name = names[0] ?? best?.results[0]?.symbol?.name;
  return name ? usesOf(name, files, signal) : [];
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
