import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import { ChatStore } from '../../chats/chat-store';
import { FeedbackStore } from '../../chats/feedback-store';

export interface Storage {
  chats: ChatStore;
  feedback: FeedbackStore;
  /** Holds which chat is open in this window. */
  state: vscode.Memento;
}

const BORROWED_FOLDER = 'chatFolder';

/** In a browser, an untitled workspace is a file in the profile. */
const isUntitled = ({ scheme, path }: vscode.Uri) =>
  scheme === 'untitled' || /\/Workspaces\/Untitled-\d+\.code-workspace$/.test(path);

/**
 * The chats are not stored under `storageUri`, because a second window on the same workspace may be given another
 * folder there.
 */
export function workspaceStorage(context: vscode.ExtensionContext): Storage {
  const folderFor = (workspace?: vscode.Uri) => {
    const key = createHash('sha256')
      .update(workspace?.fsPath ?? '')
      .digest('hex')
      .slice(0, 16);
    return vscode.Uri.joinPath(context.globalStorageUri, 'workspaces', key).fsPath;
  };
  const { workspaceFile, workspaceFolders } = vscode.workspace;
  // Adding a folder to a folder's window makes an untitled workspace, and the chats must not vanish with that.
  const hasOwn = workspaceFile && (!isUntitled(workspaceFile) || existsSync(folderFor(workspaceFile)));
  const first = folderFor(hasOwn ? workspaceFile : workspaceFolders?.[0]?.uri);
  // The folder is remembered, so that the chats also stay when the workspace's folders are reordered.
  const borrows = workspaceFile && !hasOwn;
  const folder = borrows ? context.workspaceState.get(BORROWED_FOLDER, first) : first;
  if (borrows) void context.workspaceState.update(BORROWED_FOLDER, folder);
  return {
    chats: new ChatStore(folder),
    feedback: new FeedbackStore(folder),
    state: context.workspaceState,
  };
}
