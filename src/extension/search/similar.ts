import * as vscode from 'vscode';
import type { Passage } from '../../text/passage';
import { offer, showUnavailable } from '../commands';
import type { Indexes } from '../indexes';
import { selectedLines } from '../selection';
import { createResultList, resultRow, titleFor } from './result-list';

const RESULTS = 20;

/** "Find Similar Code": code like the selection, or like the block around the cursor. */
export async function showSimilar(indexes: Indexes): Promise<void> {
  if (indexes.unavailable) return showUnavailable(indexes.unavailable);
  const editor = vscode.window.activeTextEditor;
  const passage = editor && chosenPassage(editor, indexes.pathOf(editor.document.uri) ?? '');
  if (!passage?.text.trim()) return void offer('showInformationMessage', 'Select some code first.');
  await listSimilar(indexes, passage);
}

export async function listSimilar(indexes: Indexes, passage: Passage): Promise<void> {
  const list = await createResultList(indexes);
  const running = new AbortController();
  list.onDidHide(() => running.abort());
  list.title = 'Similar Code';
  list.placeholder = `Like lines ${passage.startLine}–${passage.endLine}. Type to filter`;
  list.matchOnDescription = list.matchOnDetail = list.busy = true;
  list.show();
  try {
    const reply = await indexes.index.similar(passage, RESULTS, running.signal);
    list.title = titleFor(list.title, reply);
    list.items = reply.results.map((result) => ({ ...resultRow(result), alwaysShow: false }));
    list.busy = false;
  } catch (error) {
    if (running.signal.aborted) return;
    list.hide();
    throw error;
  }
}

function chosenPassage({ document, selection }: vscode.TextEditor, path: string): Passage {
  let { startLine, endLine } = selectedLines(selection);
  const hasText = (line: number) =>
    line >= 1 && line <= document.lineCount && !document.lineAt(line - 1).isEmptyOrWhitespace;
  while (selection.isEmpty && hasText(startLine - 1)) startLine--;
  while (selection.isEmpty && hasText(endLine + 1)) endLine++;
  const text = document.getText(new vscode.Range(startLine - 1, 0, endLine - 1, Infinity)).replaceAll('\r\n', '\n');
  return { path, startLine, endLine, text };
}
