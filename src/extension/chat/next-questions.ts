// Questions to ask next. Each is one that the code graph has an answer to.
import type { Turn } from '../../answering/answer';
import { citedSources } from '../../answering/gather/conversation';
import { inlineCode } from '../../answering/markdown';
import type { Call, Index } from '../../engine/index';
import { interleave } from '../../text/interleave';
import { QUESTIONS } from '../../webview/slash-commands';
import { TYPES } from './suggestions';

const MAX_QUESTIONS = 3;
const MAX_SUBJECTS = 6;
const MAX_CALLEES_READ = 8;

/**
 * Suggests questions about the last answer's subject, then about the `named` symbols and those that it cites. A
 * question that was already asked is left out.
 */
export async function nextQuestions(turns: Turn[], named: string[], index: Index): Promise<string[]> {
  const answer = turns.at(-1)?.answer;
  if (!answer) return [];
  const cited = [...citedSources(answer), ...answer.sources].map(({ within }) => within);
  const subjects = new Set([answer.subject, ...named, ...cited].filter((subject) => subject !== undefined));
  const asked = turns.map(({ question }) => comparableForm(question.text));
  const questions = new Set<string>();
  for (const subject of [...subjects].slice(0, MAX_SUBJECTS)) {
    for (const question of await questionsOn(subject, index))
      if (!asked.includes(comparableForm(question))) questions.add(question);
    if (questions.size >= MAX_QUESTIONS) break;
  }
  return [...questions].slice(0, MAX_QUESTIONS);
}

/** Drops case, backticks and qualifiers, so that a question about `get` counts as the same as one about `Cart.get`. */
const comparableForm = (question: string) => question.toLowerCase().replace(/`|[\w$]+\.(?=[\w$])/g, '');

const isResolvedOutsideTests = ({ certainty, inTest }: Call) => certainty === 'resolved' && !inTest;

async function questionsOn(subject: string, index: Index): Promise<string[]> {
  const [callers, callees] = await Promise.all([index.callers(subject), index.callees(subject)]);
  const [symbol, ...namesakes] = callers.symbols;
  if (!symbol || namesakes.length > 0) return [];
  const name = inlineCode(symbol.symbol);
  const calls = callers.calls.filter(isResolvedOutsideTests);
  if (TYPES.has(symbol.kind)) return calls.length > 0 ? [QUESTIONS.uses(name)] : [];
  const onward = await calleesByCallCount(
    callees.calls.filter((call) => isResolvedOutsideTests(call) && call.callee !== symbol.symbol),
    index,
  );
  const backward = calls
    .map(({ caller }) => caller)
    .filter((caller) => /^[^(]+$/.test(caller) && caller !== symbol.symbol);
  const flows = [onward, backward].flatMap((names) =>
    names.slice(0, 1).map((each) => QUESTIONS.workings(inlineCode(each))),
  );
  return interleave([flows, calls.length > 0 ? [QUESTIONS.callers(name), QUESTIONS.impact(name)] : []]);
}

/** The callees, those that make the most calls first, since they lead to the most code to explore. */
async function calleesByCallCount(calls: Call[], index: Index): Promise<string[]> {
  const places = new Map(calls.map(({ callee, definition }) => [callee, `${definition.path}:${definition.line}`]));
  const counted = [...places].slice(0, MAX_CALLEES_READ).map(async ([callee, place]) => ({
    callee,
    calls: (await index.callees(place)).calls.filter(isResolvedOutsideTests).length,
  }));
  return (await Promise.all(counted)).sort((a, b) => b.calls - a.calls).map(({ callee }) => callee);
}
