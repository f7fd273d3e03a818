// What the commands that add to the chat may attach. Each tells the user what it leaves out.
import { posix } from 'node:path';
import type * as vscode from 'vscode';
import type { Attachment } from '../../answering/answer';
import { offer } from '../commands';
import type { Indexes } from '../indexes';
import { editorState } from './active-editor';

function refuse(names: string[]): void {
  const why = 'outside the workspace, ignored, secret or not indexed';
  void offer(
    'showInformationMessage',
    `Only indexed files can go to the chat. Left out as ${why}: ${names.join(', ')}.`,
  );
}

export async function sendableFromEditor(indexes: Indexes): Promise<Attachment[]> {
  const editor = await editorState(indexes);
  if (!editor) void offer('showInformationMessage', 'Open a file first, and select the lines to ask about.');
  else if (editor.isWithheld) refuse([editor.attachment.path]);
  else return [editor.attachment];
  return [];
}

export async function attachmentsFor(uris: vscode.Uri[], indexes: Indexes): Promise<Attachment[]> {
  const files = await indexes.index.files();
  const attachments: Attachment[] = [];
  const refused: string[] = [];
  for (const uri of uris) {
    const path = indexes.pathOf(uri)?.replace(/\/$/, '');
    if (path && (await indexes.index.allowed([path])).length > 0) attachments.push({ kind: 'file', path });
    else if (path === '') attachments.push({ kind: 'folder', path: '.' });
    else if (path && files.some((file) => file.startsWith(`${path}/`))) attachments.push({ kind: 'folder', path });
    else refused.push(posix.basename(uri.path));
  }
  if (refused.length > 0) refuse(refused);
  return attachments;
}
