import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import { ChatStore } from '../../answering/chat-store';
import { FeedbackStore } from '../../answering/feedback-store';

export interface Storage {
  chats: ChatStore;
  feedback: FeedbackStore;
  /** Holds which chat is open in this window. */
  state: vscode.Memento;
}

/** Not under `storageUri`: a second window on the same workspace may be given another folder there. */
export function workspaceStorage(context: vscode.ExtensionContext): Storage {
  const workspace = vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0]?.uri;
  const key = createHash('sha256')
    .update(workspace?.fsPath ?? '')
    .digest('hex')
    .slice(0, 16);
  const folder = vscode.Uri.joinPath(context.globalStorageUri, 'workspaces', key).fsPath;
  return {
    chats: new ChatStore(folder),
    feedback: new FeedbackStore(folder),
    state: context.workspaceState,
  };
}
