import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { GraphSymbol } from '../../engine/index';
import type { Attachment } from '../../answering/answer';
import type { EditorState } from '../../webview/protocol';
import type { Indexes } from '../indexes';
import { selectedLines } from '../selection';
import { untitledDocuments } from '../untitled';

let lastActive: vscode.TextEditor | undefined;

/**
 * The active editor. While the chat's own tab or the Output view is active, it is the last active editor if that is
 * still visible, or else the first visible one.
 */
export function workingEditor(): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  if (activeTextEditor && activeTextEditor.document.uri.scheme !== 'output') return (lastActive = activeTextEditor);
  const inTabs = visibleTextEditors.filter(({ viewColumn }) => viewColumn !== undefined);
  return inTabs.find((editor) => editor === lastActive) ?? inTabs[0];
}

/** The working editor's selection, or else its file, and whether that may be sent. */
export async function editorState(indexes: Indexes): Promise<EditorState | undefined> {
  const editor = workingEditor();
  if (!editor) return undefined;
  const { document, selection } = editor;
  const isUntitled = untitledDocuments().get(document.uri.path) === document;
  // A cell's lines are not those of its notebook, so the whole notebook is attached.
  const isCell = document.uri.scheme === 'vscode-notebook-cell';
  const inside = indexes.pathOf(isCell ? document.uri.with({ scheme: 'file' }) : document.uri);
  const name = inside ?? posix.basename(document.uri.path);
  const attachment: Attachment =
    document.getText(selection).trim() && !isCell
      ? { kind: 'selection', path: name, ...selectedLines(selection) }
      : { kind: 'file', path: name };
  const isAllowed = isUntitled || (inside && (await indexes.index.allowed([inside])).length > 0);
  return isAllowed ? { attachment } : { attachment, isWithheld: true };
}

/** The name under the cursor if the project defines it, or else the function around the cursor. */
export async function symbolAtCursor(indexes: Indexes, editor = workingEditor()): Promise<GraphSymbol | undefined> {
  const file = editor && indexes.pathOf(editor.document.uri);
  if (!file) return undefined;
  const { document, selection } = editor;
  const { lineNumber, text } = document.lineAt(selection.start);
  const word = document.getWordRangeAtPosition(selection.start);
  const place = { path: file, line: lineNumber + 1 };
  const named = word && { ...place, text, column: word.start.character, name: document.getText(word) };
  const meaning = named && (await indexes.index.meaning(named));
  const { path, line } = (meaning?.isCertain && meaning.definitions[0]) || place;
  return (await indexes.index.callees(`${path}:${line}`)).symbols[0];
}

/** Only ever adds text. A selection is not replaced: it is most often the code that the question was about. */
export async function insertAtCursor(text: string): Promise<void> {
  const editor = workingEditor();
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
