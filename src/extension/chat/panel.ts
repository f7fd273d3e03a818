import * as vscode from 'vscode';
import { panelMessage, type HostMessage, type PanelMessage } from '../../webview/protocol';
import { showError } from '../commands';
import { workingEditor } from './active-editor';
import type { ChatDependencies } from './dependencies';
import { loadPage } from './page';
import { Surroundings } from './surroundings';

/** The chat's page in one place: the sidebar, or an editor tab. */
export class Panel {
  readonly surroundings: Surroundings;
  readonly tab?: vscode.WebviewPanel;
  /** Until its page has loaded, a message to it is lost. */
  isReady = false;

  constructor(
    readonly view: vscode.WebviewView | vscode.WebviewPanel,
    extensionUri: vscode.Uri,
    dependencies: ChatDependencies,
    receive: (message: PanelMessage) => Promise<unknown>,
  ) {
    this.surroundings = new Surroundings(view, dependencies);
    if ('reveal' in view) {
      this.tab = view;
      view.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    }
    view.onDidDispose(() => this.surroundings.dispose());
    view.webview.onDidReceiveMessage((data) => {
      const message = panelMessage.safeParse(data);
      if (message.success) receive(message.data).catch(showError);
      else dependencies.log.warn('The chat panel sent a message of an unknown form. It was ignored.');
    });
    loadPage(view.webview, extensionUri);
  }

  /** How to open a file from here: the focus stays in the chat, and the file does not cover the chat's tab. */
  get showOptions(): vscode.TextDocumentShowOptions {
    const own = this.tab?.viewColumn;
    if (own === undefined) return { preserveFocus: true };
    const columns = [workingEditor(), ...vscode.window.tabGroups.all].map((each) => each?.viewColumn);
    const other = columns.find((column) => column !== undefined && column !== own);
    return { preserveFocus: true, viewColumn: other ?? vscode.ViewColumn.Beside };
  }

  /** Gives a page that has just loaded its first messages, and the state of the index, the model and the editor. */
  start(...messages: HostMessage[]): void {
    this.isReady = true;
    for (const message of messages) this.post(message);
    this.surroundings.followAll();
  }

  post(message: HostMessage): void {
    void this.view.webview.postMessage(message);
  }
}
