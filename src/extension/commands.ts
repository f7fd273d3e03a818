import * as vscode from 'vscode';
import { messageOf } from '../text/errors';
import { withoutLinks } from './literal';

/** A button, and the command without arguments that it runs. */
export interface Action {
  title: string;
  command: string;
}

export const SHOW_LOG = { title: 'Show Log', command: 'codecite.showLog' };
export const RESTART = { title: 'Restart Indexing', command: 'codecite.restartIndex' };
export const CHOOSE_MODEL = { title: 'Choose Model', command: 'codecite.chooseModel' };

/** Registers a command. If it fails, the error's message is shown to the user. */
export function registerCommand<Arguments extends unknown[]>(
  id: string,
  run: (...args: Arguments) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: Arguments) => {
    try {
      await run(...args);
    } catch (error) {
      showError(error);
    }
  });
}

export function showError(error: unknown): void {
  void offer('showErrorMessage', messageOf(error), SHOW_LOG);
}

export function showUnavailable({ message, action }: { message: string; action: Action }): void {
  void offer('showWarningMessage', message, action);
}

/** Shows a notification, and runs the command of the picked button if it has one. Returns whether one was picked. */
export async function offer(
  show: 'showInformationMessage' | 'showWarningMessage' | 'showErrorMessage',
  message: string,
  ...buttons: { title: string; command?: string }[]
): Promise<boolean> {
  const picked = await vscode.window[show](`Codecite: ${withoutLinks(message)}`, ...buttons);
  if (picked?.command) await vscode.commands.executeCommand(picked.command);
  return picked !== undefined;
}

/** A signal that aborts when the token is cancelled. */
export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
