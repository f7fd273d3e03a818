import * as vscode from 'vscode';
import { offer, registerCommand } from '../commands';
import type { Answerer } from './answerer';

export function registerModelCommands(context: vscode.ExtensionContext, answerer: Answerer): void {
  context.subscriptions.push(
    registerCommand('codecite.chooseModel', async () => (await import('./choose-model')).chooseModel(answerer)),
    registerCommand('codecite.setApiKey', async () => (await import('./servers')).setApiKey(answerer.keys)),
    registerCommand('codecite.forgetConsent', async () => {
      const { hosts } = answerer.consent;
      await answerer.consent.forget();
      const outcome = `You will be asked again before anything is sent to ${hosts.join(', ')}.`;
      void offer('showInformationMessage', hosts.length > 0 ? outcome : 'No host was allowed.');
    }),
  );
}
