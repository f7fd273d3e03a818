import type { Message } from '../../llm/chat-model';
import { messageOf } from '../../text/errors';
import type { Passage } from '../../text/passage';
import type { AnswerEvent } from '../answer';
import type { WrittenAnswer } from '../model/answer-cache';
import type { ModelCaller } from '../model/caller';
import { checkAnswer, findingsOf } from '../citations/check-citations';
import { escapeDelimiters } from '../prompt/framing';
import { textWithin } from '../prompt/prompt-size';
import type { Run } from '../run';
import type { Prompter } from './research';

/** The largest share of the prompt that the draft may take from the sources. */
const DRAFT_SHARE = 0.25;

const LONGEST_FINDINGS = 1200;

async function flawsOf(text: string, sources: Passage[], known: string, run: Run) {
  const checked = await checkAnswer(text, sources, known, run);
  const wrong = checked.citations.filter(({ check }) => check === 'invalid' || check === 'unmatched');
  // The contradicting lines are given as `path:line` only. Their text is among the sources, where it has been masked.
  const lines = wrong.flatMap(({ instead }) => (instead ? `${instead.path}:${instead.startLine}` : []));
  const lacksNames = wrong.some(({ check, verdict }) => check === 'unmatched' && !verdict);
  return {
    // Dropping every citation must not pass for an improvement.
    count: checked.citations.length === 0 ? Infinity : wrong.length + checked.unmatched.length,
    findings: [
      ...findingsOf(text, checked),
      ...(lines.length > 0 ? [`See ${[...new Set(lines)].join(', ')}.`] : []),
      ...(lacksNames ? ['Some sentences cite a source that lacks the names in them.'] : []),
    ],
  };
}

/** Asks once for a better answer if the draft's citations fail or the code contradicts it. The draft stays unless the revision is better. */
export async function* revise(
  draft: WrittenAnswer,
  known: string,
  prompter: Prompter,
  caller: ModelCaller,
  run: Run,
): AsyncGenerator<AnswerEvent, WrittenAnswer> {
  const flaws = await flawsOf(draft.text, draft.sources, known, run);
  if (flaws.count === 0 || draft.sources.length === 0) return draft;
  yield { type: 'status', text: 'Revising the citations' };
  const request =
    'Write the whole answer again. Say what the code says, cite the source that shows it, and drop what no source shows.';
  const laterMessages: Message[] = [
    { role: 'assistant', content: textWithin(escapeDelimiters(draft.text), caller.room.prompt * DRAFT_SHARE) },
    { role: 'user', content: escapeDelimiters(`${flaws.findings.join(' ').slice(0, LONGEST_FINDINGS)} ${request}`) },
  ];
  let outcome = { written: draft, step: 'Kept the first answer: its revision was no better.' };
  try {
    const { messages, sources } = await prompter({ passages: draft.sources, laterMessages });
    const { text, reasoning, ending } = await caller.complete('revise', messages);
    const { count } = await flawsOf(text, sources, known, run);
    if (ending === 'stop' && count < flaws.count) {
      outcome = { written: { ...draft, text, reasoning, sources }, step: 'Revised the answer to mend its citations.' };
    }
  } catch (error) {
    run.signal.throwIfAborted();
    outcome.step = `Kept the first answer, as its revision failed. ${messageOf(error)}`;
  }
  yield { type: 'step', text: outcome.step };
  return { ...outcome.written, steps: [...draft.steps, outcome.step] };
}
