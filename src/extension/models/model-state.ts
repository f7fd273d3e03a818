import { remoteHostOf, serverUrl } from '../../llm/address';
import { ModelError } from '../../llm/chat-model';
import { messageOf } from '../../text/errors';
import type { ModelState } from '../../webview/protocol';
import type { Answerer } from './answerer';
import { readSettings } from './settings';

/** Which model would answer now. It shows no dialog, and asks no server off this machine. */
export async function modelState(answerer: Answerer, signal: AbortSignal): Promise<ModelState> {
  const models = await answerer.models();
  const [choice] = models.choices();
  if (!choice) return { kind: 'none', reason: 'No model is connected.' };
  const { provider, url, model } = choice;
  try {
    const remoteHost = provider === 'vscode' ? 'VS Code' : remoteHostOf(serverUrl(provider, url));
    if (remoteHost && !readSettings().localOnly) return { kind: 'ready', name: model || provider, remoteHost };
    const opened = await models.open(choice, { signal, mayAsk: false });
    return { kind: 'ready', name: opened.name, remoteHost: opened.remoteHost };
  } catch (error) {
    // A cloud model of a local Ollama: consent is asked with the first question.
    if (error instanceof ModelError && error.fault === 'forbidden' && !readSettings().localOnly) {
      return { kind: 'ready', name: model, remoteHost: "Ollama's cloud" };
    }
    return { kind: 'none', reason: messageOf(error).replace(/, then ask again\.$/, '.') };
  }
}
