import type { Answer } from '../answer';
import { codeSpans } from '../citations/code-spans';

/**
 * Some chat templates put `<think>` into the prompt, so the reply has only the closing tag. That cannot be known while
 * it streams; once it is over, what stands before the tag is reasoning.
 */
export function withReasoningApart(answer: Answer): Answer {
  const { mode, text, reasoning } = answer;
  const tag = mode === 'model' && !reasoning ? /^<\/think>\s*\n(?=\S)/m.exec(text) : null;
  if (!tag || codeSpans(text).some(({ start, end }) => start <= tag.index && tag.index < end)) return answer;
  return { ...answer, reasoning: text.slice(0, tag.index).trim(), text: text.slice(tag.index + tag[0].length) };
}
