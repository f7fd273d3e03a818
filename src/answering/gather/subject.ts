// What "it" and "this" stand for in a question.
import type { Trail } from '../../engine/index';
import { tokensOf } from '../../text/words';
import type { Attachment } from '../answer';
import { namesIn } from '../citations/terms';
import { citedSources, topicTurns, type History } from './conversation';
import type { CurrentFiles } from './current-files';

const PRONOUN =
  /\b(?:(?:this|that|the) (?:one|function|method|class|code)|it|them|(?:this|that)(?= (?:is|do|does|work|called|used)|\W*$))\b/i;
const QUALIFIED = /(?:[\w$]+(?:\.|::))+[A-Za-z_$][\w$]*/g;

/** The first name in a text, with its container if that is written. */
export function nameIn(text: string): string | undefined {
  const [name] = namesIn(text);
  return name && (text.match(QUALIFIED)?.find((written) => written.endsWith(name)) ?? name);
}

/** The definition in which a selection starts. */
export async function subjectOfSelection(attachments: Attachment[], files: CurrentFiles, signal: AbortSignal) {
  const selection = attachments.find((attachment) => attachment.kind === 'selection');
  if (selection?.symbol) return { name: selection.symbol, place: selection.symbol };
  const reply = selection && (await files.index.callees(`${selection.path}:${selection.startLine}`, signal));
  const [symbol] = reply?.symbols ?? [];
  return symbol && { name: symbol.symbol, place: `${symbol.path}:${symbol.line}` };
}

/** What the last turn was about. Where no name was said, it is the definition that the topic's first question leads to. */
export async function subjectOfTopic(history: History, files: CurrentFiles, signal: AbortSignal) {
  const turns = topicTurns(history);
  const said = turns.toReversed().flatMap(({ question, answer }) => answer.subject ?? nameIn(question.text) ?? []);
  const cited = turns.flatMap(({ answer }) => (answer.mode === 'model' && citedSources(answer)[0]?.within) || []);
  const [subject] = [...said, ...cited];
  if (subject || !turns[0]) return subject;
  const { symbol } = (await files.index.search(turns[0].question.text, { limit: 1 }, signal)).results[0] ?? {};
  return symbol && symbol.kind !== 'section' ? [...symbol.container.slice(-1), symbol.name].join('.') : undefined;
}

/** A flow may start far from what was asked about, so its start counts only if the question names it. */
export function subjectOfTrail(trail: Trail | undefined, question: string): string | undefined {
  if (trail?.kind === 'contents') return undefined;
  const isNamed = tokensOf(question).includes(tokensOf(trail?.subject ?? '').at(-1) ?? '');
  return trail?.kind !== 'flow' || isNamed ? trail?.subject : undefined;
}

/** Rewrites a follow-up so that it stands alone: the subject replaces its pronoun, or is appended if it has none. */
export function withSubject(subject: string, question: string): string {
  const named = `\`${subject}\``;
  return PRONOUN.test(question) ? question.replace(PRONOUN, () => named) : `${question} ${named}`;
}

/** What was attached when the topic began. A selection is followed to where its lines are now. */
export async function attachmentsOfTopic(history: History, files: CurrentFiles): Promise<Attachment[]> {
  const { question, answer } = topicTurns(history)[0] ?? {};
  const current = (question?.attachments ?? []).map(async (attachment) => {
    if (attachment.kind !== 'selection') return attachment;
    const { path, startLine, endLine } = attachment;
    const source = answer?.sources.find(
      (each) => each.path === path && each.startLine >= startLine && each.endLine <= endLine,
    );
    const lines = source && (await files.locate(source));
    const moved = source && lines ? lines.startLine - source.startLine : 0;
    return { ...attachment, startLine: Math.max(1, startLine + moved), endLine: endLine + moved };
  });
  return Promise.all(current);
}
