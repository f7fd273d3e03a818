import * as vscode from 'vscode';
import { offer, registerCommand } from '../commands';
import type { Answerer } from './answerer';

export function registerModelCommands(answerer: Answerer): vscode.Disposable {
  return vscode.Disposable.from(
    registerCommand('codecite.chooseModel', async () => (await import('./choose-model')).chooseModel(answerer)),
    registerCommand('codecite.setApiKey', async () => (await import('./servers')).setApiKey(answerer.keys)),
    registerCommand('codecite.setEmbeddingKey', async () => (await import('./servers')).setEmbeddingKey(answerer.keys)),
    registerCommand('codecite.forgetConsent', async () => {
      const { hosts } = answerer.consent;
      await answerer.consent.forget();
      const outcome = `You will be asked again before anything is sent to ${hosts.join(', ')}.`;
      void offer('showInformationMessage', hosts.length > 0 ? outcome : 'No host was allowed.');
    }),
  );
}
