import * as vscode from 'vscode';
import type { Attachment } from '../../answering/answer';
import type { Indexes } from '../indexes';
import { selectedLines } from '../selection';

/** The active editor's selection, or else its file, if that file is indexed. */
export async function activeAttachment(indexes: Indexes): Promise<Attachment | undefined> {
  const editor = vscode.window.activeTextEditor;
  const path = editor && indexes.pathOf(editor.document.uri);
  if (!path || (await indexes.index.allowed([path])).length === 0) return undefined;
  const { selection } = editor;
  return selection.isEmpty ? { kind: 'file', path } : { kind: 'selection', path, ...selectedLines(selection) };
}

export async function insertAtCursor(text: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error('There is no cursor to insert at. Open a file, and click where the code should go.');
  // As a snippet it takes the indentation of its place; `appendText` escapes the snippet syntax.
  const inserted = await editor.insertSnippet(new vscode.SnippetString().appendText(text));
  if (!inserted) throw new Error('The active editor is read-only. Open another file, or copy the code.');
  await vscode.window.showTextDocument(editor.document, editor.viewColumn);
}
