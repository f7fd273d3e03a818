import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { ChatView } from './chat-view';
import type { ChatDependencies } from './dependencies';

/** In steps, which together could block the extension host for 50 ms. */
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
    await (await chat()).reveal(text ? { text } : undefined);
  };

  return vscode.Disposable.from(
    vscode.window.registerWebviewViewProvider(
      'codecite.chat',
      { resolveWebviewView: async (view) => (await chat()).attach(view) },
      { webviewOptions: { retainContextWhenHidden: true } },
    ),
    registerCommand('codecite.ask', ask),
    registerCommand('codecite.explainSelection', async () => (await chat()).explainSelection()),
    registerCommand('codecite.newChat', async () => (await chat()).newChat()),
    registerCommand('codecite.showHistory', async () => (await chat()).showHistory()),
    registerCommand('codecite.exportChat', async () => (await chat()).exportChat()),
    registerCommand('codecite.exportFeedback', async () => (await chat()).exportFeedback()),
  );
}
