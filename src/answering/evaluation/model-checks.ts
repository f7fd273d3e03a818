import { ModelError, type ChatEvent, type ChatRequest, type ModelChoice } from '../../llm/chat-model';
import type { Models, OpenModel } from '../../llm/models';
import { messageOf } from '../../text/errors';
import type { Passage } from '../../text/passage';
import { checkCitations, findingsOf } from '../citations/check-citations';
import { actionsOf, TOOL_SCHEMAS } from '../deep/tools';
import { isRefusal } from './measure';
import { ANSWER_RULES, buildPrompt } from '../prompt/prompt';
import { replyLimits, roomIn, sizeOf } from '../prompt/prompt-size';

/** `fail`: Codecite cannot rely on the server. `warn`: it works, but the model's answers will be poorer. */
export interface CheckResult {
  name: string;
  outcome: 'pass' | 'warn' | 'fail';
  detail: string;
}

type OutcomeAndDetail = [CheckResult['outcome'], string];

interface ModelUnderTest {
  models: Models;
  choice: ModelChoice;
  model: OpenModel;
  signal: AbortSignal;
}

/** Made-up code: no file of the user's is sent. */
const SAMPLE: Passage = {
  path: 'src/kettle.py',
  startLine: 1,
  endLine: 4,
  text: 'BOIL_SECONDS = 187\n\ndef boil_water(kettle):\n    kettle.heat(BOIL_SECONDS)',
};
const LONGEST_CHECKED_PROMPT = 8000;
const MISSING_MODEL = 'codecite-no-such-model';

function requestFor(model: OpenModel, question: string, passages = [SAMPLE]): ChatRequest {
  const parts = { rules: ANSWER_RULES, history: [], passages, question };
  const { messages } = buildPrompt(parts, Math.min(roomIn(model).prompt, LONGEST_CHECKED_PROMPT));
  return { messages, ...replyLimits(model, { messages }) };
}

async function send({ model, signal }: ModelUnderTest, request: ChatRequest) {
  const events: ChatEvent[] = [];
  for await (const event of model.chat(request, signal)) events.push(event);
  return {
    text: events.map((event) => (event.type === 'text' ? event.text : '')).join(''),
    calls: events.flatMap((event) => (event.type === 'toolCall' ? event.call : [])),
    usage: events.find((event) => event.type === 'end')?.usage,
  };
}

const CHECKS: Record<string, (target: ModelUnderTest) => Promise<OutcomeAndDetail>> = {
  async 'lists its models'({ models, choice, signal }) {
    const listed = await models.list(choice, signal).catch((error: unknown) => messageOf(error));
    return typeof listed === 'string' ? ['warn', listed] : ['pass', `${listed.length} for chat`];
  },

  async 'streams an answer with citations'(target) {
    const { text } = await send(target, requestFor(target.model, 'Which function boils the water, and for how long?'));
    if (!text.trim()) return ['fail', 'The reply was empty.'];
    const checked = checkCitations(text, [SAMPLE]);
    if (checked.citations.some(({ check }) => check === 'matched')) return ['pass', 'A citation matched its source.'];
    return ['warn', findingsOf(text, checked).join(' ') || 'The answer names nothing that could be checked.'];
  },

  async 'says what the sources lack'(target) {
    const { text } = await send(target, requestFor(target.model, 'Which database stores the invoices?'));
    const declined = isRefusal({ text, ...checkCitations(text, [SAMPLE]) });
    return [declined ? 'pass' : 'warn', `It said: ${text.trim().replace(/\s+/g, ' ').slice(0, 100)}`];
  },

  async 'takes a full prompt'(target) {
    const filler = Array.from({ length: 400 }, (_, at): Passage => {
      const text = `def shelve_item_${at}(editionCache):\n    return editionCache.place(row=${at % 7}, column=${at % 11})`;
      return { path: `src/shelf_${at}.py`, startLine: 1, endLine: 2, text };
    });
    const request = requestFor(target.model, 'What is the value of BOIL_SECONDS?', [SAMPLE, ...filler]);
    const { text, usage } = await send(target, request);
    const allowed = target.model.window - roomIn(target.model).reply;
    if (usage && usage.input > allowed) return ['fail', `It counted ${usage.input} tokens, and only ${allowed} fit.`];
    if (!text.includes('187'))
      return ['warn', 'It missed the first source. If the server cuts prompts, set a smaller window.'];
    return ['pass', `${sizeOf(request.messages)} tokens allowed for, ${usage?.input ?? 'none'} counted by the server`];
  },

  async 'calls tools'(target) {
    const plain = 'Deep mode will use plain prompts.';
    if (!target.model.tools) return ['warn', `The model has no tool calling. ${plain}`];
    const messages = [{ role: 'user' as const, content: 'Use a tool to find the definition of boil_water.' }];
    try {
      const request = { messages, tools: TOOL_SCHEMAS };
      const { calls } = await send(target, { ...request, ...replyLimits(target.model, request) });
      const [action] = actionsOf(calls, '');
      return action ? ['pass', `${action.tool}: ${action.argument}`] : ['warn', 'It called no tool.'];
    } catch (error) {
      if (error instanceof ModelError && error.fault === 'rejected') return ['warn', `${error.message} ${plain}`];
      throw error;
    }
  },

  async 'stops, and answers again'(target) {
    const stop = new AbortController();
    try {
      for await (const event of target.model.chat(
        requestFor(target.model, 'Explain each line at length.'),
        stop.signal,
      )) {
        if (event.type !== 'end') stop.abort();
      }
    } catch (error) {
      if (!stop.signal.aborted) throw error;
    }
    const start = performance.now();
    await send(target, requestFor(target.model, 'In one word: which file is this?'));
    return ['pass', `The next answer took ${((performance.now() - start) / 1000).toFixed(1)} s.`];
  },

  async 'reports a missing model'(target) {
    try {
      const model = await target.models.open({ ...target.choice, model: MISSING_MODEL }, target);
      await send({ ...target, model }, requestFor(model, 'In one word: which file is this?'));
      return ['warn', 'The server answers to any name, so a misspelt model goes unnoticed.'];
    } catch (error) {
      return [error instanceof ModelError && error.fault === 'missingModel' ? 'pass' : 'warn', messageOf(error)];
    }
  },
};

/**
 * Runs against a real server the checks that the test suite runs against fakes, except those that need a failing
 * server.
 */
export async function* checkModel(
  models: Models,
  choice: ModelChoice,
  signal: AbortSignal,
): AsyncIterable<CheckResult> {
  let model: OpenModel;
  try {
    model = await models.open(choice, { signal });
  } catch (error) {
    yield { name: 'connects', outcome: 'fail', detail: messageOf(error) };
    return;
  }
  const where = model.remoteHost ? `at ${model.remoteHost}` : 'on this machine';
  yield {
    name: 'connects',
    outcome: 'pass',
    detail: `${model.name} ${where}, with a window of ${model.window} tokens`,
  };
  for (const [name, check] of Object.entries(CHECKS)) {
    const failed = (error: unknown): OutcomeAndDetail => ['fail', messageOf(error)];
    const [outcome, detail] = await check({ models, choice, model, signal }).catch(failed);
    yield { name, outcome, detail };
  }
}
