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

/** Only ever adds text. A selection is not replaced: it is most often the code that the question was about. */
export async function insertAtCursor(text: string): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error('There is no cursor to insert at. Open a file, and click where the code should go.');
  const cursors = editor.selections.map(({ end }) => end);
  // In front of a line, as where a citation left the cursor, the code must not run into that line.
  const opensLine = cursors.every((cursor) => {
    const line = editor.document.lineAt(cursor);
    return !line.isEmptyOrWhitespace && cursor.character <= line.firstNonWhitespaceCharacterIndex;
  });
  // As a snippet it takes the indentation of its place; `appendText` escapes the snippet syntax.
  const snippet = new vscode.SnippetString().appendText(opensLine ? `${text}\n` : text);
  const inserted = await editor.insertSnippet(snippet, cursors);
  if (!inserted) throw new Error('The active editor is read-only. Open another file, or copy the code.');
  await vscode.window.showTextDocument(editor.document, editor.viewColumn);
}
