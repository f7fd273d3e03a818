import type { Question } from '../../answering/answer';
import { inlineCode } from '../../answering/markdown';
import { QUESTIONS, type Command } from '../../webview/slash-commands';

/**
 * The question that a command is short for, or a hint about what is missing. `findSubject` is called when the command
 * names nothing.
 */
export async function expandCommand(
  { name, rest, symbol }: Command,
  question: Question,
  findSubject: () => Promise<string | undefined>,
): Promise<{ question: Question } | { hint: string }> {
  const asking = (text: string) => ({ question: { ...question, text } });
  if (name === 'deep' || name === 'clear')
    return rest ? { question: { ...question, text: rest, deep: true } } : { hint: 'Type a question after /deep.' };
  if (symbol) return asking(QUESTIONS[name](inlineCode(symbol)));
  if (rest) return asking(name === 'flow' ? `Trace the flow: ${rest}` : QUESTIONS[name](rest.replace(/\?$/, '')));

  const [first, ...others] = question.attachments ?? [];
  const picked = first?.kind === 'selection' ? first.symbol : undefined;
  if (name === 'explain' && first && !picked) {
    const what = first.kind === 'selection' ? 'the selected code' : `this ${first.kind}`;
    return asking(QUESTIONS.explain(others.length > 0 ? 'the attached code' : what));
  }
  const subject = picked ?? (await findSubject());
  if (subject) return asking(QUESTIONS[name](inlineCode(subject)));
  return { hint: `Type a name after /${name}, or put the cursor in a function first.` };
}
