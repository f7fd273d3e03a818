import * as vscode from 'vscode';
import { tabMessage, type TabMessage, type TabState } from '../../webview/map/protocol';
import { loadPage } from '../chat/page';
import { showError } from '../commands';
import type { Indexes } from '../indexes';
import { openPassage } from '../open-passage';

/** An editor tab that draws a state, and opens code beside itself. */
export class Tab<State extends TabState> {
  private panel?: vscode.WebviewPanel;
  /** The arrow keys ask faster than files open. Only the latest place is worth showing. */
  private wanted?: TabMessage;
  private opening = Promise.resolve();

  constructor(
    private readonly viewType: string,
    private readonly extensionUri: vscode.Uri,
    private readonly indexes: Indexes,
    public state: State,
    private readonly listener: { onMessage?(message: TabMessage): unknown; onClose?(): void } = {},
  ) {}

  get isVisible(): boolean {
    return this.panel?.visible ?? false;
  }

  reveal(title: string, column: vscode.ViewColumn, onViewChange?: () => void): void {
    if (this.panel) {
      this.panel.title = title;
      return this.panel.reveal();
    }
    const panel = vscode.window.createWebviewPanel(this.viewType, title, column, { retainContextWhenHidden: true });
    this.panel = panel;
    panel.onDidChangeViewState(() => onViewChange?.());
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.listener.onClose?.();
    });
    panel.webview.onDidReceiveMessage((sent) => {
      const { data } = tabMessage.safeParse(sent);
      if (data) this.receive(data).catch(showError);
    });
    loadPage(panel.webview, this.extensionUri, { bundle: 'map', title: 'Codecite map' });
  }

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    void this.panel?.webview.postMessage(this.state);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private async receive(message: TabMessage): Promise<unknown> {
    if (message.type === 'ready') return this.update({});
    if (message.type !== 'open') return await this.listener.onMessage?.(message);
    this.wanted = message;
    this.opening = this.opening.then(() => (this.wanted === message ? this.open(message) : undefined)).catch(showError);
  }

  private async open({ path, line, focus }: Extract<TabMessage, { type: 'open' }>): Promise<void> {
    if ((await this.indexes.index.allowed([path])).length === 0) throw new Error(`${path} is no longer indexed.`);
    const other = vscode.window.tabGroups.all.find(({ viewColumn }) => viewColumn !== this.panel?.viewColumn);
    const options = { preserveFocus: !focus, viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside };
    await openPassage(this.indexes, { path, startLine: line, endLine: line }, options);
  }
}
