import * as vscode from 'vscode';
import { messageOf } from '../text/errors';
import type { Unavailable } from './availability';
import { withoutLinks } from './literal';

/** Registers a command whose failure the user reads as a sentence. */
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
  void offer('showErrorMessage', messageOf(error), { title: 'Show Log', command: 'codecite.showLog' });
}

export function showUnavailable({ message, action }: Unavailable): void {
  void offer('showWarningMessage', message, action);
}

/** Shows a notification, and runs the command of the button that the user picks. */
export async function offer(
  show: 'showInformationMessage' | 'showWarningMessage' | 'showErrorMessage',
  message: string,
  ...actions: Unavailable['action'][]
): Promise<void> {
  const picked = await vscode.window[show](`Codecite: ${withoutLinks(message)}`, ...actions);
  if (picked) await vscode.commands.executeCommand(picked.command);
}

/** A signal that aborts when the token is cancelled. */
export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
