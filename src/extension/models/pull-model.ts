import * as vscode from 'vscode';
import type { Models } from '../../llm/models';
import { signalOf } from '../commands';
import { withoutLinks } from '../literal';
import { size } from '../status/wording';

const SUGGESTED_MODEL = 'qwen2.5-coder:7b';

/** Has Ollama download a model, asking for its name if none is given. Undefined if the user cancels. */
export async function pullModel(models: Models, url: string | undefined, given?: string): Promise<string | undefined> {
  const name = given || (await askForName());
  if (!name) return undefined;
  const title = withoutLinks(`Pulling ${name}`);
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    async (progress, token) => {
      let shown = 0;
      try {
        for await (const { status, completed, total } of models.pull(url, name, signalOf(token))) {
          // The total grows as layers are announced, and the bar cannot go back.
          const percent = Math.max(shown, total && (100 * completed) / total);
          const message = completed < total ? `${size(completed)} of ${size(total)}` : withoutLinks(status);
          progress.report({ message, increment: percent - shown });
          shown = percent;
        }
        return name;
      } catch (error) {
        if (token.isCancellationRequested) return undefined;
        throw error;
      }
    },
  );
}

async function askForName(): Promise<string | undefined> {
  const typed = await vscode.window.showInputBox({
    title: 'Pull a model',
    prompt: 'A name from ollama.com/library. Ollama downloads it, often several gigabytes.',
    value: SUGGESTED_MODEL,
    ignoreFocusOut: true,
    validateInput: (name) => (/^\S+$/.test(name.trim()) ? undefined : `Type one name, such as ${SUGGESTED_MODEL}.`),
  });
  return typed?.trim();
}
