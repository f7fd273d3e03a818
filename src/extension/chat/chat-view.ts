import * as vscode from 'vscode';
import type { Question, Turn, Warning } from '../../answering/answer';
import { panelMessage, type HostMessage, type PanelMessage } from '../../webview/protocol';
import { offer, showError, showUnavailable } from '../commands';
import { chooseModel } from '../models/choose-model';
import { mend } from '../models/mend';
import { activeAttachment, insertAtCursor } from './active-editor';
import { exportChat, exportFeedback } from './exports';
import { showHistory } from './history';
import { completeMention } from './mentions';
import { openSource } from './open-source';
import { loadPage } from './page';
import type { ChatDependencies } from './dependencies';
import { Session } from './session';
import { workspaceStorage, type Storage } from './storage';
import { Surroundings } from './surroundings';

/** Joins the panel and the chat's commands to the session. */
export class ChatView {
  private readonly storage: Storage;
  private readonly session: Session;
  private readonly restored: Promise<void>;
  private listing?: Promise<string[]>;
  private panel?: { webview: vscode.Webview; surroundings: Surroundings };

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly dependencies: ChatDependencies,
  ) {
    this.storage = workspaceStorage(context);
    this.session = new Session(dependencies, this.storage, (message) => this.post(message));
    this.restored = this.session.restore().catch(showError);
  }

  attach(view: vscode.WebviewView): void {
    const panel = { webview: view.webview, surroundings: new Surroundings(view, this.dependencies) };
    this.panel = panel;
    view.onDidDispose(() => {
      panel.surroundings.dispose();
      if (this.panel === panel) this.panel = undefined;
    });
    view.webview.onDidReceiveMessage((data) => {
      const message = panelMessage.safeParse(data);
      if (message.success) this.receive(message.data).catch(showError);
      else this.dependencies.log.warn('The chat panel sent a message of an unknown form. It was ignored.');
    });
    loadPage(view.webview, this.context.extensionUri);
  }

  async reveal(question?: Question): Promise<void> {
    await vscode.commands.executeCommand('codecite.chat.focus');
    this.post({ type: 'focus' });
    if (question) await this.session.ask(question);
  }

  async explainSelection(): Promise<void> {
    const { indexes } = this.dependencies;
    if (indexes.unavailable) return showUnavailable(indexes.unavailable);
    if (vscode.window.activeTextEditor?.selection.isEmpty !== false) {
      return void offer('showInformationMessage', 'Select the code to explain first.');
    }
    const selection = await activeAttachment(indexes);
    if (selection) return this.reveal({ text: 'Explain the selected code.', attachments: [selection] });
    const why = 'it is unsaved, outside the workspace, ignored or secret';
    void offer('showInformationMessage', `Only indexed files can be explained, and this one is not: ${why}.`);
  }

  async newChat(): Promise<void> {
    await this.session.open();
    await this.reveal();
  }

  async showHistory(): Promise<void> {
    if (await showHistory(this.storage.chats, this.session)) await this.reveal();
  }

  async exportChat(): Promise<void> {
    await this.restored;
    const { chatId, turns } = this.session.conversation;
    if (!turns[0]) return void offer('showInformationMessage', 'This chat is empty. Ask a question first.');
    // The turns are those on screen, so a chat that could not be saved can still be exported.
    const saved = await this.storage.chats.load(chatId).catch(() => undefined);
    await exportChat({ id: chatId, title: turns[0].question.text, updated: new Date().toISOString(), ...saved, turns });
  }

  exportFeedback(): Promise<void> {
    return exportFeedback(this.storage.feedback);
  }

  dispose(): void {
    void this.session.stop();
  }

  private async receive(message: PanelMessage): Promise<unknown> {
    const { indexes, answerer } = this.dependencies;
    const turn = 'turnId' in message ? this.session.turn(message.turnId) : undefined;
    switch (message.type) {
      case 'ready':
        await this.restored;
        this.post({ type: 'chat', ...this.session.conversation });
        return this.panel?.surroundings.followAll();
      case 'ask':
        return this.session.ask(message.question, { replacing: message.replacing });
      case 'regenerate':
        return turn && this.session.ask(turn.question, { replacing: turn.id, fresh: true });
      case 'stop':
        return this.session.stop();
      case 'rate':
        return this.session.rate(message.turnId, message.rating);
      case 'openSource':
        return turn && openSource(this.dependencies, turn.answer, message);
      case 'actOnWarning':
        return this.actOnWarning(turn, turn?.answer.warnings[message.warning]);
      case 'actOnSetback':
        return this.actOnWarning(this.session.conversation.turns.at(-1), this.session.conversation.setback);
      case 'actOnIndex':
        return indexes.unavailable && vscode.commands.executeCommand(indexes.unavailable.action.command);
      case 'chooseModel':
        await chooseModel(answerer);
        return this.panel?.surroundings.followModel();
      case 'findMentions': {
        const { query } = message;
        if (indexes.unavailable) return this.post({ type: 'mentions', query, found: [] });
        // Keys that are typed during one listing share it, so their replies cannot overtake each other.
        this.listing ??= indexes.index.files().finally(() => (this.listing = undefined));
        const files = await this.listing;
        return this.post({ type: 'mentions', query, found: completeMention(files, query) });
      }
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'insert':
        return insertAtCursor(message.text);
    }
  }

  private async actOnWarning(turn?: Turn, warning?: Warning): Promise<void> {
    if (!turn || !warning || !(await mend(warning, this.dependencies.answerer))) return;
    // A pull can take minutes, in which the user may have moved on.
    const isLast = this.session.conversation.turns.at(-1)?.id === turn.id;
    if (isLast || warning.action === 'retry')
      await this.session.ask(turn.question, { replacing: turn.id, fresh: true });
  }

  private post(message: HostMessage): void {
    void this.panel?.webview.postMessage(message);
    // The answer may have found that a model has come or gone.
    if (message.type === 'event' && message.event.type === 'done') this.panel?.surroundings.followModel();
  }
}
