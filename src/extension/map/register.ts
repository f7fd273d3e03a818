import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Indexes } from '../indexes';
import type { Answerer } from '../models/answerer';

/** Registers the commands of the map and the flows. Their code loads at the first use, not at activation. */
export function registerMap(context: vscode.ExtensionContext, indexes: Indexes, answerer: Answerer): vscode.Disposable {
  function once<Tab extends vscode.Disposable>(create: () => Promise<Tab>): () => Promise<Tab> {
    let loading: Promise<Tab> | undefined;
    const load = async () => {
      // This is loaded in a separate step, as the chat does, so that the extension host is not blocked.
      await import('zod/mini');
      await nextTurn();
      const tab = await create();
      context.subscriptions.push(tab);
      return tab;
    };
    return () => (loading ??= load());
  }
  const map = once(async () => new (await import('./map-tab')).MapTab(context.extensionUri, indexes, answerer));
  const flow = once(async () => new (await import('./flow-tab')).FlowTab(context.extensionUri, indexes));
  const showFlow = async (kind: 'flow' | 'impact', editor = vscode.window.activeTextEditor) =>
    (await flow()).show(kind, editor);

  return vscode.Disposable.from(
    registerCommand('codecite.showMap', async () => (await map()).reveal()),
    registerCommand('codecite.showFlow', () => showFlow('flow')),
    registerCommand('codecite.showImpact', () => showFlow('impact')),
  );
}
