import { applyEvent, emptyAnswer, type AnswerEvent, type Question } from '../../src/answering/answer';
import type { AnswerSettings, AskOptions } from '../../src/answering/assistant';
import { createAssistant } from '../../src/answering/create-assistant';
import type { Index } from '../../src/engine/index';
import type { ModelSettings } from '../../src/llm/models';
import { kept, modelsFor } from '../support/fake-models';
import { fakeOllama, type FakeModel } from '../support/fake-ollama';
import { makeFolder } from '../support/workspace';

/** An assistant on a real index and a fake Ollama, with everything that a test may change. */
export async function setUp(index: Index, installed?: (string | FakeModel)[]) {
  const ollama = await kept(fakeOllama(installed));
  const settings: ModelSettings & AnswerSettings = { provider: 'auto', url: ollama.url };
  const host = { consent: async () => false };
  const unsaved = new Map<string, string>();
  const assistant = createAssistant({
    index,
    models: modelsFor(settings, { consent: () => host.consent() }),
    settings: () => settings,
    unsavedText: (path) => unsaved.get(path),
    unsavedPaths: () => [...unsaved.keys()],
    stateDirectory: makeFolder(),
  });

  async function ask(question: string | Question, options: AskOptions & { onEvent?(event: AnswerEvent): void } = {}) {
    const asked = typeof question === 'string' ? { text: question } : question;
    let answer = emptyAnswer();
    for await (const event of assistant.ask(asked, options)) {
      answer = applyEvent(answer, event);
      options.onEvent?.(event);
    }
    return { ...answer, said: answer.warnings.map(({ text }) => text).join('\n'), turn: { question: asked, answer } };
  }
  return { ollama, settings, host, unsaved, assistant, ask };
}
