import { setImmediate } from 'node:timers/promises';
import { ModelError } from '../../llm/chat-model';
import type { OpenModel } from '../../llm/models';
import { withFiles, type Masking } from '../../text/mask';
import { allowedMap, allowedPassages, allowedTrails } from '../gather/allowed';
import type { AnswerEvent, Question } from '../answer';
import type { WrittenAnswer } from './answer-cache';
import { ModelCaller, type Reply } from './caller';
import { earlierTurnsForPrompt, type History } from '../gather/conversation';
import { research, type Prompter } from '../deep/research';
import { revise } from '../deep/revise';
import type { Material } from '../gather/gather';
import { ANSWER_RULES, buildPrompt } from '../prompt/prompt';
import type { Run } from '../run';
import { rowOf } from '../trail';

/** A larger prompt makes answers slower and more expensive, and does not help small models. */
const LARGEST_PROMPT = { usual: 16_000, deep: 24_000 };

const CUT_SHORT: Record<Exclude<Reply['ending'], 'stop'>, string> = {
  length: 'The answer is incomplete: it reached the length limit. Ask a narrower question.',
  filtered: "The answer is incomplete: the provider's content filter ended it.",
  loop: 'The answer is incomplete: the model began to repeat itself. Ask again, or choose another model.',
};

const EMPTY: Record<Reply['ending'], string> = {
  stop: 'gave an empty reply. Ask again',
  length: 'used up its room on reasoning. Give it a larger context window',
  filtered: "was stopped by the provider's content filter. Ask in other words",
  loop: 'began to repeat itself before it answered. Ask again',
};

export interface Task {
  question: Question;
  history: History;
  fresh?: boolean;
}

/** Returns all that a model was told besides its sources. A name from this text does not count as made up. */
export function promptBesideSources(
  { question, history }: Task,
  { map = '', trail }: Pick<Material, 'map' | 'trail'>,
): string {
  const rows = trail?.entries.map((entry) => rowOf(entry)) ?? [];
  return [question.text, ...history.map((turn) => turn.question.text), map, ...rows].join('\n').slice(0, 50_000);
}

/** Streams one model's answer from the material, and returns whether it is complete. */
export async function* write(
  task: Task,
  material: Material,
  model: OpenModel,
  run: Run,
): AsyncGenerator<AnswerEvent, boolean> {
  const { question } = task;
  const caller = new ModelCaller(model, run);
  const room = Math.min(caller.room.prompt, question.deep ? LARGEST_PROMPT.deep : LARGEST_PROMPT.usual);
  const prompter = prompterFor(task, material, room, run);
  let prompt = await prompter({});
  for (const text of prompt.cuts) yield { type: 'warning', warning: { text } };

  const key = [model.id, prompt.messages, Boolean(question.deep), Boolean(run.settings.masking?.personalData)];
  const cached = task.fresh ? undefined : await run.cache.get(key, prompt.sources, run.files);
  if (cached) {
    run.trace.cached = true;
    for (const text of cached.steps) yield { type: 'step', text };
    yield* show(cached, model);
    return true;
  }

  const found = question.deep ? yield* research(material, room, prompter, caller, run) : undefined;
  if (found) prompt = await prompter(found.parts);
  yield* show({ sources: prompt.sources, text: '', reasoning: '' }, model);
  yield { type: 'status', text: `Waiting for ${model.name}` };
  const { text, reasoning, ending } = yield* caller.stream('answer', prompt.messages);
  if (!text.trim()) throw new ModelError('broken', `${model.name} ${EMPTY[ending]}, or choose another model.`);
  if (ending !== 'stop') {
    yield { type: 'warning', warning: { text: CUT_SHORT[ending], action: 'retry' } };
    return false;
  }

  const draft = { text, reasoning, sources: prompt.sources, steps: found?.steps ?? [] };
  const withFindings: Prompter = (parts) => prompter({ ...found?.parts, ...parts });
  const final = found ? yield* revise(draft, promptBesideSources(task, material), withFindings, caller, run) : draft;
  if (final.text !== draft.text) yield* show(final, model);
  await run.cache.set(key, final.text === draft.text ? { ...draft, steps: final.steps } : final);
  return true;
}

/** Ignore rules are checked again for every prompt, because a dialog or a slow model may have taken minutes. */
function prompterFor({ question, history }: Task, material: Material, room: number, run: Run): Prompter {
  const { index } = run.files;
  let masking: Masking = run.settings.masking ?? {};
  return async (
    { passages = [...material.attached, ...material.found], trails = [material.trail ?? []].flat(), ...parts },
    reserved = 0,
  ) => {
    masking = await withFiles(masking, passages, run.files);
    // A file remembers its secrets. Finding those of all files within `buildPrompt` would stall the editor.
    for (const passage of passages) {
      masking.files?.get(passage.path)?.maskExcerpt(passage);
      await setImmediate();
    }
    const usual = {
      rules: ANSWER_RULES,
      instructions: run.settings.instructions,
      history: await earlierTurnsForPrompt(history, index),
      passages: await allowedPassages(passages, index),
      map: material.map && (await allowedMap(material.map, index)),
      trails: await allowedTrails(trails, index),
      notes: material.notes,
      question: question.text,
      masking,
    };
    return buildPrompt({ ...usual, ...parts }, room - reserved);
  };
}

function* show({ sources, text, reasoning }: Omit<WrittenAnswer, 'steps'>, model: OpenModel): Iterable<AnswerEvent> {
  const { provider, name, remoteHost } = model;
  yield { type: 'start', mode: 'model', sources, model: { provider, name, remoteHost } };
  if (reasoning) yield { type: 'reasoning', text: reasoning };
  if (text) yield { type: 'text', text };
}
