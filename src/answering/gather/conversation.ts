import { isDeepStrictEqual } from 'node:util';
import type { ContextReply, Index } from '../../engine/index';
import { historyQuestionOf } from '../../sources/git/question';
import { placeName, type Passage } from '../../text/passage';
import { isStopWord, termsOf, tokensOf } from '../../text/words';
import type { Answer, Attachment, Turn } from '../answer';
import { withPlaces } from '../citations/retell';
import type { EarlierTurn } from '../prompt/prompt';
import { namesIn } from '../citations/terms';

export type History = Pick<Turn, 'question' | 'answer'>[];

const TURNS_REMEMBERED = 12;
const LONGEST_FOLLOW_UP_WORDS = 16;

const BRIEF_WORDS = 6;

/** Words that refer to an earlier turn. */
const REFERS_BACK =
  /^(?:and|but|also|so|then|(?:what|how) about|more|explain more|go on)\b|^why\W*$|\b(?:it|its|they|them|their|these|those)\b|\b(?:this|that)\b(?= (?:is|was|do|does|mean|work|one|function|method|class|file|value|error|called|used|defined|tested|set)|\W*$)/i;

const NAMES_THE_PROJECT = /\b(?:project|repo|repository|code ?base|workspace|library|app|application)\b/i;

export const isOverview = ({ map, trail }: ContextReply) => map !== undefined || trail?.kind === 'overview';

export function refersBack(question: string): boolean {
  return question.split(/\s+/).length <= LONGEST_FOLLOW_UP_WORDS && REFERS_BACK.test(question);
}

/**
 * Whether a question looks like a follow-up in a language other than English: it is brief and names nothing in the
 * code. Many languages leave out the pronoun that would refer back.
 */
function isBriefAndForeign(question: string): boolean {
  const words = [...new Intl.Segmenter().segment(question)].filter(({ isWordLike }) => isWordLike);
  // Japanese grammar is cut into many short words.
  const counted = words.map(({ segment }) => segment.toLowerCase()).filter((word) => !/^\p{sc=Hiragana}+$/u.test(word));
  return (
    counted.length <= BRIEF_WORDS &&
    !counted.some((word) => word.length > 2 && isStopWord(word)) &&
    namesIn(question).length === 0
  );
}

/**
 * A later question is `independent` of the earlier ones, or `dependent` on them, or `mixed`: it refers back and also
 * has a subject of its own.
 */
export type FollowUpKind = 'independent' | 'dependent' | 'mixed';

/** `reply` is what the question finds by itself. It has a subject of its own if its words occur there. */
export function followUpKindOf(asked: string, reply: ContextReply): FollowUpKind {
  const { passages, weak, english } = reply;
  const question = english ?? asked;
  // "How does it work?" asks about the project only where nothing went before.
  if (isOverview(reply)) return refersBack(question) && !NAMES_THE_PROJECT.test(question) ? 'dependent' : 'independent';
  const words = tokensOf(question).filter((word) => !isStopWord(word.toLowerCase()));
  const present = new Set(passages.slice(0, 3).flatMap(({ path, text }) => termsOf(`${path} ${text}`)));
  const found = words.filter((word) => termsOf(word).every((term) => present.has(term)));
  if (found.length === 0) return 'dependent';
  if (english && found.length === 1 && isBriefAndForeign(asked)) return 'dependent';
  if (english && isBriefAndForeign(asked)) return 'mixed';
  if (!refersBack(question)) return weak || found.length < words.length / 2 ? 'mixed' : 'independent';
  return namesIn(question).length > 0 || (found.length >= 2 && found.length >= words.length * 0.6)
    ? 'mixed'
    : 'dependent';
}

/** The turns since the last question that stood on its own, or that came with something attached. */
export function topicTurns(history: History): History {
  const follows = (text: string) => refersBack(text) || isBriefAndForeign(text.slice(0, 200));
  const opening = history.findLastIndex(
    ({ question: { text, attachments = [] } }, at) =>
      newAttachments(attachments, history[at - 1]).length > 0 || !follows(text),
  );
  return history.slice(Math.max(0, opening));
}

/**
 * Returns the attachments that the previous question did not have. A selection is sent with every question while it
 * stays selected, so only a new attachment can change the topic.
 */
export function newAttachments(attachments: Attachment[], previous?: History[number]): Attachment[] {
  const earlier = previous?.question.attachments ?? [];
  return attachments.filter((attachment) => !earlier.some((each) => isDeepStrictEqual(each, attachment)));
}

/** The questions of the topic, and the names that they and their answers are about. */
export function topicOf(history: History): { questions: string[]; names: string[] } {
  const turns = topicTurns(history);
  const kept = turns.filter((_, at) => at === 0 || at >= turns.length - 2);
  // Questions about the git history are left out, because joining one to a later question would make that a history
  // question too. The commits that its answer cited are still carried over.
  const questions = kept.map(({ question }) => question.text).filter((text) => !historyQuestionOf(text));
  const answered = kept.toReversed().flatMap(({ answer }) => {
    const invented = namesIn(answer.unmatched.map(({ name }) => `\`${name}\``).join(' '));
    return answer.mode === 'model' ? namesIn(answer.text).filter((name) => !invented.includes(name)) : [];
  });
  return { questions, names: [...new Set([...questions.toReversed().flatMap(namesIn), ...answered])].slice(0, 4) };
}

export function citedSources({ sources, citations }: Answer): Passage[] {
  return [...new Set(citations.flatMap(({ source }) => sources[source - 1] ?? []))];
}

/**
 * Returns the earlier turns in the form that goes into a prompt. An answer is withheld if one of its files has since
 * been ignored.
 */
export async function earlierTurnsForPrompt(history: History, index: Index): Promise<EarlierTurn[]> {
  const turns = history.filter(({ question }) => question.text.trim()).slice(-TURNS_REMEMBERED);
  const paths = [...new Set(turns.flatMap(({ answer }) => answer.sources.map(({ path }) => path)))];
  const allowed = new Set(paths.length > 0 ? await index.allowed(paths) : []);
  return turns.map(({ question, answer }) => ({
    question: question.text,
    answer:
      (answer.sources.every(({ path }) => allowed.has(path)) && answerForPrompt(answer)) || '(No answer is kept.)',
  }));
}

function answerForPrompt(answer: Answer): string {
  const { mode, sources } = answer;
  if (mode === 'quoted') return sources.length > 0 ? `(Quoted: ${sources.map(placeName).join(', ')})` : '';
  return withPlaces(answer);
}
