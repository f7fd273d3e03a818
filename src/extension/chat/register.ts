import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { ChatView } from './chat-view';
import type { ChatDependencies } from './dependencies';
import { CHAT_TAB } from './page';

/** Loads the chat's code in steps, since loading it at once could block the extension host for 50 ms. */
async function loadChatView() {
  await import('zod/mini');
  await nextTurn();
  return nextTurn(await import('./chat-view'));
}

/** Registers the chat view and its commands. Their code loads at the first use, not at activation. */
export function registerChat(context: vscode.ExtensionContext, dependencies: ChatDependencies): vscode.Disposable {
  let loading: Promise<ChatView> | undefined;
  const chat = () =>
    (loading ??= loadChatView().then(({ ChatView }) => {
      const view = new ChatView(context, dependencies);
      context.subscriptions.push(view);
      return view;
    }));
  /** Without a question, it puts the cursor in the input. */
  const ask = async (question?: unknown) => {
    const text = typeof question === 'string' ? question.trim() : '';
    await (text ? (await chat()).askFromOutside(text) : (await chat()).reveal());
  };

  return vscode.Disposable.from(
    vscode.window.registerWebviewViewProvider(
      'codecite.chat',
      { resolveWebviewView: async (view) => (await chat()).attach(view) },
      { webviewOptions: { retainContextWhenHidden: true } },
    ),
    vscode.window.registerWebviewPanelSerializer(CHAT_TAB, {
      deserializeWebviewPanel: async (tab) => (await chat()).attach(tab),
    }),
    registerCommand('codecite.ask', ask),
    registerCommand('codecite.openChatInEditor', async () => (await chat()).openTab()),
    registerCommand('codecite.addSelectionToChat', async () => (await chat()).add([])),
    registerCommand('codecite.addFilesToChat', async (clicked: unknown, chosen: unknown) => {
      const uris = (Array.isArray(chosen) ? chosen : [clicked]).filter((each) => each instanceof vscode.Uri);
      await (await chat()).add(uris);
    }),
    registerCommand('codecite.explainSelection', async () => (await chat()).explainSelection()),
    registerCommand('codecite.checkClaims', async () => (await chat()).checkClaims()),
    registerCommand('codecite.newChat', async () => (await chat()).newChat()),
    registerCommand('codecite.showHistory', async () => (await chat()).showHistory()),
    registerCommand('codecite.exportChat', async () => (await chat()).exportChat()),
    registerCommand('codecite.exportFeedback', async () => (await chat()).exportFeedback()),
  );
}
