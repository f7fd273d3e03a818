import * as vscode from 'vscode';
import type { Question, Turn, Warning } from '../../answering/answer';
import { isUndecided } from '../../answering/citations/findings';
import { asksAboutEditor } from '../../webview/implied';
import type { Addition, ChatMessage, HostMessage, PanelMessage } from '../../webview/protocol';
import { commandIn } from '../../webview/slash-commands';
import { offer, showError, showUnavailable } from '../commands';
import { chooseModel } from '../models/choose-model';
import { runWarningAction } from '../models/warning-action';
import { editorState, insertAtCursor, symbolAtCursor, workingEditor } from './active-editor';
import { attachmentsFor, sendableFromEditor } from './attach';
import type { ChatDependencies } from './dependencies';
import { expandCommand } from './expand-command';
import { exportChat, exportFeedback } from './exports';
import { showHistory } from './history';
import { LeadFinder } from './leads';
import { findMentions } from './mentions';
import { openSource } from './open-source';
import { openStep } from './open-step';
import { CHAT_TAB } from './page';
import { Panel } from './panel';
import { Session } from './session';
import { workspaceStorage, type Storage } from './storage';

/** Joins the panels and the chat's commands to the session. The sidebar and the editor tab show the same chat. */
export class ChatView {
  private readonly storage: Storage;
  private readonly session: Session;
  private readonly leads: LeadFinder;
  private readonly restored: Promise<void>;
  private readonly panels = new Set<Panel>();
  private listing?: Promise<string[]>;
  private lastMention?: PanelMessage;
  /** Messages for a panel that is still loading. */
  private waiting: HostMessage[] = [];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly dependencies: ChatDependencies,
  ) {
    this.storage = workspaceStorage(context);
    this.session = new Session(dependencies, this.storage, (message) => this.follow(message));
    this.leads = new LeadFinder(dependencies, this.session, (message) => this.post(message));
    this.restored = this.session.restore().catch(showError);
  }

  attach(view: vscode.WebviewView | vscode.WebviewPanel): void {
    const panel: Panel = new Panel(view, this.context.extensionUri, this.dependencies, (message) =>
      this.receive(message, panel),
    );
    this.panels.add(panel);
    view.onDidDispose(() => this.panels.delete(panel));
  }

  /** Puts the cursor in the input: that of the tab if there is one, unless only the sidebar is in sight. */
  async reveal(addition?: Addition): Promise<void> {
    const [tab, sidebar] = [this.panelIn('tab'), this.panelIn('sidebar')];
    const usesTab = tab && (tab.view.visible || !sidebar?.view.visible);
    if (usesTab) tab.tab?.reveal();
    else await vscode.commands.executeCommand('codecite.chat.focus');
    const panel = usesTab ? tab : this.panelIn('sidebar');
    if (panel?.isReady) panel.post({ type: 'focus', addition });
    else this.waiting.push({ type: 'focus', addition });
  }

  async openTab(): Promise<void> {
    const viewColumn = workingEditor() ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    const open = this.panelIn('tab')?.tab;
    if (open) open.reveal();
    else
      this.attach(
        vscode.window.createWebviewPanel(CHAT_TAB, 'Codecite Chat', viewColumn, { retainContextWhenHidden: true }),
      );
    await this.reveal();
  }

  /**
   * Asks a question from outside the panel. The user has seen no attachment chip, so the editor's file or selection is
   * attached only if the question refers to it.
   */
  async askFromOutside(text: string): Promise<void> {
    const editor = asksAboutEditor(text) ? await editorState(this.dependencies.indexes) : undefined;
    await this.reveal();
    await this.ask(editor && !editor.isWithheld ? { text, attachments: [editor.attachment] } : { text });
  }

  async explainSelection(): Promise<void> {
    const { indexes } = this.dependencies;
    if (indexes.unavailable) return showUnavailable(indexes.unavailable);
    if (workingEditor()?.selection.isEmpty !== false) {
      return void offer('showInformationMessage', 'Select the code to explain first.');
    }
    const attachments = await sendableFromEditor(indexes);
    if (attachments.length === 0) return;
    await this.reveal();
    await this.session.ask({ text: 'Explain the selected code.', attachments });
  }

  /** Without files, it adds what the editor shows. */
  async add(uris: vscode.Uri[]): Promise<void> {
    const { indexes } = this.dependencies;
    if (indexes.unavailable) return showUnavailable(indexes.unavailable);
    const attachments = await (uris.length > 0 ? attachmentsFor(uris, indexes) : sendableFromEditor(indexes));
    if (attachments.length > 0) await this.reveal({ attachments });
  }

  async checkClaims(): Promise<void> {
    await this.restored;
    const turn = this.session.conversation.turns.at(-1);
    if (turn?.answer.mode !== 'model' || !turn.answer.citations.some(isUndecided)) {
      const why =
        "The last answer has no cited sentence that is left to judge. Check Claims works on a model's finished answer.";
      return void offer('showInformationMessage', why);
    }
    await this.reveal();
    await this.session.checkClaims(turn);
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
    this.leads.dispose();
    void this.session.stop();
  }

  private panelIn(place: 'tab' | 'sidebar'): Panel | undefined {
    return [...this.panels].find(({ tab }) => (place === 'tab') === (tab !== undefined));
  }

  private async ask(question: Question, replacing?: string): Promise<void> {
    const command = commandIn(question.text);
    if (!command) return this.session.ask(question, { replacing });
    if (command.name === 'clear') return this.newChat();
    const expanded = await expandCommand(command, question, async () => {
      const { indexes } = this.dependencies;
      const atCursor = indexes.unavailable ? undefined : (await symbolAtCursor(indexes))?.symbol;
      return atCursor ?? this.session.conversation.turns.at(-1)?.answer.subject;
    });
    if ('question' in expanded) return this.session.ask(expanded.question, { replacing });
    await this.reveal({ text: `/${command.name} `, attachments: question.attachments, hint: expanded.hint });
  }

  private async receive(message: PanelMessage, panel: Panel): Promise<unknown> {
    const { indexes, answerer } = this.dependencies;
    const turn = 'turnId' in message ? this.session.turn(message.turnId) : undefined;
    switch (message.type) {
      case 'ready':
        await this.restored;
        panel.start({ type: 'chat', ...this.session.conversation }, ...this.waiting.splice(0));
        return this.leads.postAll();
      case 'ask':
        return this.ask(message.question, message.replacing);
      case 'regenerate':
        return turn && this.session.ask(turn.question, { replacing: turn.id, fresh: true });
      case 'checkClaims':
        return turn && this.session.checkClaims(turn);
      case 'stop':
        return this.session.stop();
      case 'rate':
        return this.session.rate(message.turnId, message.rating);
      case 'openSource':
        return turn && openSource(this.dependencies, turn.answer, message, panel.showOptions);
      case 'openName':
        return this.leads.open(message.turnId, message.link, panel.showOptions);
      case 'actOnWarning':
        return this.actOnWarning(turn, turn?.answer.warnings[message.warning]);
      case 'openStep':
        return (
          turn &&
          openStep(this.dependencies, turn.answer, message.step, {
            ...panel.showOptions,
            preserveFocus: !message.focus,
          })
        );
      case 'actOnSetback':
        return this.actOnWarning(this.session.conversation.turns.at(-1), this.session.conversation.regenerateFailure);
      case 'actOnIndex':
        return indexes.unavailable && vscode.commands.executeCommand(indexes.unavailable.action.command);
      case 'chooseModel':
        await chooseModel(answerer);
        return panel.surroundings.followModel();
      case 'findMentions':
        return this.completeMention(message, panel);
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'insert':
        return insertAtCursor(message.text);
    }
  }

  private async actOnWarning(turn?: Turn, warning?: Warning): Promise<void> {
    if (!turn || !warning || !(await runWarningAction(warning, this.dependencies.answerer))) return;
    // A pull can take minutes, in which the user may have moved on.
    const isLast = this.session.conversation.turns.at(-1)?.id === turn.id;
    if (isLast || warning.action === 'retry')
      await this.session.ask(turn.question, { replacing: turn.id, fresh: true });
  }

  private async completeMention(message: Extract<PanelMessage, { type: 'findMentions' }>, panel: Panel): Promise<void> {
    const { indexes } = this.dependencies;
    const { query } = (this.lastMention = message);
    if (indexes.unavailable) return panel.post({ type: 'mentions', query, found: [] });
    // Keys that are typed during one listing share it, and only the last of them is answered.
    this.listing ??= indexes.index.files().finally(() => (this.listing = undefined));
    const [files, editor] = await Promise.all([this.listing, editorState(indexes)]);
    if (this.lastMention !== message) return;
    const open = editor?.isWithheld ? undefined : editor?.attachment.path;
    const found = await findMentions(
      indexes.index,
      open && !files.includes(open) ? [open, ...files] : files,
      query,
      open,
    );
    if (this.lastMention === message) panel.post({ type: 'mentions', query, found });
  }

  private follow(message: ChatMessage): void {
    this.post(message);
    const isDone = message.type === 'event' && message.event.type === 'done';
    if (isDone || message.type === 'chat') this.leads.postNew();
    // The answer may have found that a model has come or gone.
    if (isDone) for (const { surroundings } of this.panels) surroundings.followModel();
  }

  private post(message: HostMessage): void {
    for (const panel of this.panels) panel.post(message);
  }
}
