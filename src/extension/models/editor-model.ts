import * as vscode from 'vscode';
import { ModelError, type ChatEvent, type ChatModel, type ChatRequest, type Message } from '../../llm/chat-model';
import { messageOf } from '../../text/errors';

/** How `chat.model` names one of the editor's models. Ids are unique only within a vendor. */
export function editorModelName({ vendor, id }: vscode.LanguageModelChat): string {
  return `${vendor}/${id}`;
}

/** The model of that name, id or family; without a name, the first one. */
export async function findEditorModel(name: string): Promise<vscode.LanguageModelChat> {
  const offered = await vscode.lm.selectChatModels();
  const model = offered.find((model) => !name || [editorModelName(model), model.id, model.family].includes(name));
  if (model) return model;
  throw new ModelError(
    'missingModel',
    `VS Code offers no model${name && ` named "${name}"`}. Sign in to the extension that provides it, or choose another.`,
  );
}

/** A model of `vscode.lm`. The editor does not say where one runs, so each counts as remote. */
export function editorModel(model: vscode.LanguageModelChat): ChatModel {
  return {
    provider: 'vscode',
    name: editorModelName(model),
    remoteHost: `the model provider "${model.vendor}"`,
    // The stable API does not tell whether a model calls tools; deep mode then uses plain prompts.
    describe: () => Promise.resolve({ window: model.maxInputTokens, tools: false }),
    chat: (request, signal) => chat(model, request, signal),
  };
}

async function* chat(
  model: vscode.LanguageModelChat,
  { messages }: ChatRequest,
  signal: AbortSignal,
): AsyncIterable<ChatEvent> {
  signal.throwIfAborted();
  const cancellation = new vscode.CancellationTokenSource();
  const cancel = () => cancellation.cancel();
  signal.addEventListener('abort', cancel);
  try {
    const options = { justification: 'Codecite answers your question from passages of this workspace.' };
    const response = await model.sendRequest(messages.map(editorMessage), options, cancellation.token);
    for await (const text of response.text) {
      signal.throwIfAborted();
      yield { type: 'text', text };
    }
    signal.throwIfAborted();
    yield { type: 'end', reason: 'stop' };
  } catch (error) {
    signal.throwIfAborted();
    throw asModelError(error, model.name);
  } finally {
    signal.removeEventListener('abort', cancel);
    // Also ends the request when the reader leaves early.
    cancel();
    cancellation.dispose();
  }
}

/** The API has no system role. */
function editorMessage({ role, content }: Message): vscode.LanguageModelChatMessage {
  return role === 'assistant'
    ? vscode.LanguageModelChatMessage.Assistant(content)
    : vscode.LanguageModelChatMessage.User(content);
}

function asModelError(error: unknown, name: string): ModelError {
  const code = error instanceof vscode.LanguageModelError ? error.code : undefined;
  if (code === 'NoPermissions') {
    return new ModelError('forbidden', `VS Code did not let Codecite use ${name}. Allow it, or choose another model.`);
  }
  if (code === 'NotFound') return new ModelError('missingModel', `VS Code no longer offers ${name}. Choose another.`);
  return new ModelError('rejected', `${name} failed (${messageOf(error)}). Try again, or choose another model.`);
}
