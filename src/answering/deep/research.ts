import { ModelError } from '../../llm/chat-model';
import type { AnswerEvent } from '../answer';
import type { ModelCaller } from '../model/caller';
import { escapeDelimiters } from '../prompt/framing';
import type { Material } from '../gather/gather';
import { cutText } from '../gather/passages';
import { SOURCES_ARE_DATA, type Prompt, type PromptParts } from '../prompt/prompt';
import { tokensAtMost } from '../prompt/prompt-size';
import type { Run } from '../run';
import { ResearchResults } from './research-results';
import { actionsOf, perform, TOOL_SCHEMAS, TOOLS_AS_LINES, type Action } from './tools';

const ROUNDS = 3;
const ACTIONS_PER_ROUND = 4;
/** Enough for the planner to learn the project's own words. */
const SOURCES_SHOWN_TO_PLAN = 2;

/** A step's text is cut to this length, because it may list the candidates for an ambiguous symbol. */
const LONGEST_STEP = 300;

const PLAN_RULES = `You prepare searches of a software project for a developer's question. Do not answer it.
Write up to ${ACTIONS_PER_ROUND} lines of the form "search: <words>", in English: one for each part of the question, another phrasing, and a guess at the code that would answer it, with likely identifiers. Spell out what "it" or "that" refers to.
${SOURCES_ARE_DATA}`;

const COLLECT_RULES = `You collect sources for a developer's question about their project. Do not answer it.
${SOURCES_ARE_DATA}
If the sources are enough for a full answer, reply with the one word ENOUGH.`;
const NATIVE_RULES = `${COLLECT_RULES} If not, call up to ${ACTIONS_PER_ROUND} tools.`;
const PLAIN_RULES = `${COLLECT_RULES} If not, write up to ${ACTIONS_PER_ROUND} of these lines, and nothing else:\n${TOOLS_AS_LINES}`;

/** Builds a prompt for the question at hand, keeping `reserved` tokens free. */
export type Prompter = (parts: Partial<PromptParts>, reserved?: number) => Promise<Prompt>;

/**
 * Has the model split the question, then fetch what it lacks. Each round is a fresh prompt of the best passages so far,
 * so the window never fills with old tool results, and a model without tool calling takes the same path.
 */
export async function* research(
  material: Material,
  room: number,
  prompter: Prompter,
  caller: ModelCaller,
  run: Run,
): AsyncGenerator<AnswerEvent, { parts: Pick<PromptParts, 'passages' | 'trails'>; steps: string[] }> {
  const steps: string[] = [];
  const tried = new Set<string>();
  const findings = new ResearchResults(material, room);
  const found = () => ({ passages: findings.passages, trails: findings.trails });
  const step = (text: string): AnswerEvent => (steps.push(text), { type: 'step', text });

  async function* act(actions: Action[]): AsyncGenerator<AnswerEvent, number> {
    const before = tried.size;
    for (const action of actions) {
      if (tried.size - before === ACTIONS_PER_ROUND || tried.has(JSON.stringify(action))) continue;
      tried.add(JSON.stringify(action));
      const result = await run.stage(action.tool, () => perform(action, run.files, run.signal));
      findings.add(result.finding, action.tool === 'search' ? 'searched' : 'asked');
      yield step(result.step);
    }
    return tried.size - before;
  }

  let usesNativeTools = caller.model.tools;
  async function askForActions(): Promise<Action[]> {
    const tools = usesNativeTools ? TOOL_SCHEMAS : undefined;
    const notes =
      steps.length > 0
        ? [escapeDelimiters(`Done so far:\n${steps.map((text) => cutText(text, LONGEST_STEP)).join('\n')}`)]
        : [];
    const parts = { rules: usesNativeTools ? NATIVE_RULES : PLAIN_RULES, instructions: '', ...found(), notes };
    const { messages } = await prompter(parts, tools ? tokensAtMost(JSON.stringify(tools)) : 0);
    try {
      const { toolCalls, text } = await caller.complete('judge', messages, tools);
      return actionsOf(toolCalls, text);
    } catch (error) {
      // An OpenAI-compatible server reveals that it does not support tools only by rejecting the request.
      if (!usesNativeTools || !(error instanceof ModelError) || !/tool|function/i.test(error.message)) throw error;
      usesNativeTools = false;
      return askForActions();
    }
  }

  yield { type: 'status', text: 'Planning searches' };
  const shown = findings.passages.slice(0, SOURCES_SHOWN_TO_PLAN);
  const plan = await prompter({ rules: PLAN_RULES, instructions: '', passages: shown, trails: [] });
  yield* act(actionsOf([], (await caller.complete('plan', plan.messages)).text));

  for (let round = 1; round <= ROUNDS; round++) {
    yield { type: 'status', text: 'Judging the sources' };
    const actions = await askForActions();
    if ((yield* act(actions)) === 0) {
      yield step(actions.length > 0 ? 'Found nothing more to look up.' : 'Judged the sources to be enough.');
      break;
    }
    if (round === ROUNDS) yield step(`Stopped looking after ${ROUNDS} rounds.`);
  }
  return { parts: found(), steps };
}
