import os from 'node:os';
import * as vscode from 'vscode';
import type { Chat } from '../../answering/answer';
import { chatToMarkdown } from '../../chats/chat-export';
import type { FeedbackStore } from '../../chats/feedback-store';
import { offer } from '../commands';

export async function exportChat(chat: Chat): Promise<void> {
  const words = chat.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['chat'];
  await saveAs(`${words.join('-').slice(0, 60)}.md`, chatToMarkdown(chat));
}

export async function exportFeedback(feedback: FeedbackStore): Promise<void> {
  const set = await feedback.exportSet(vscode.workspace.name ?? 'workspace');
  if (set.queries.length + set.unlabelled.length > 0)
    return saveAs('codecite-feedback.json', `${JSON.stringify(set, null, 2)}\n`);
  void offer('showInformationMessage', 'There is no feedback to export. Rate an answer with a thumb first.');
}

/** It proposes the home folder: inside the workspace, an export would be indexed and then found as a source. */
export async function saveAs(name: string, text: string): Promise<void> {
  const defaultUri = vscode.Uri.joinPath(vscode.Uri.file(os.homedir()), name);
  const uri = await vscode.window.showSaveDialog({ defaultUri, title: 'Export' });
  if (!uri) return;
  await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  await vscode.window.showTextDocument(uri);
}
