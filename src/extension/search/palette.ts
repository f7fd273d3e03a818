import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { messageOf } from '../../text/errors';
import { showUnavailable } from '../commands';
import type { Indexes } from '../indexes';
import { asRowDetail } from '../literal';
import { createResultList, resultRow, titleFor, type ResultRow } from './result-list';

const TITLE = 'Codecite Search';
const RESULTS = 20;
/** Shorter than the gap between two keys of a slow typist, longer than that of a fast one. */
const TYPING_PAUSE_MS = 80;
const LONGEST_SELECTION = 1000;

/** "Codecite: Search": results as the user types. */
export async function showSearch(indexes: Indexes, query: unknown): Promise<void> {
  if (indexes.unavailable) return showUnavailable(indexes.unavailable);
  const list = await createResultList(indexes);
  let running = new AbortController();

  async function search(): Promise<void> {
    running.abort();
    const { signal } = (running = new AbortController());
    const text = list.value.trim();
    if (!text) return show(TITLE, []);
    list.busy = true;
    try {
      await pause(TYPING_PAUSE_MS, undefined, { signal });
      for (const quick of [true, false]) {
        const reply = await indexes.index.search(text, { limit: RESULTS, quick }, signal);
        if (signal.aborted) return;
        // A user who has moved down the quick list keeps their place in it.
        const hasMoved = !quick && list.activeItems.some((row) => row !== list.items[0]);
        if (!hasMoved) show(titleFor(TITLE, reply), [...reply.results.map(resultRow), askRow(text)]);
        list.busy = Boolean(reply.provisional);
        if (!reply.provisional) return;
      }
    } catch (error) {
      if (!signal.aborted) show(TITLE, [errorRow(error)]);
    }
  }

  function show(title: string, rows: ResultRow[]): void {
    list.title = title;
    list.items = rows;
    list.busy = false;
  }

  // A search that began before the files were read would otherwise stay empty.
  const awaitFiles = indexes.onDidChange(() => {
    const empty = !list.busy && !list.items.some(({ place }) => place);
    if (empty && list.value.trim()) void search();
  });
  list.onDidChangeValue(() => void search());
  list.onDidHide(() => {
    running.abort();
    awaitFiles.dispose();
  });
  list.placeholder = 'A name, words or a question. Narrow with path:src, lang:go, kind:docs or "a phrase"';
  list.value = typeof query === 'string' ? query : selectedText();
  list.title = TITLE;
  list.show();
  void search();
}

function selectedText(): string {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return '';
  return editor.document.getText(editor.selection).slice(0, LONGEST_SELECTION).replace(/\s+/g, ' ').trim();
}

function askRow(question: string): ResultRow {
  return {
    label: 'Ask in Chat',
    description: asRowDetail(question),
    iconPath: new vscode.ThemeIcon('comment-discussion'),
    alwaysShow: true,
    run: () => vscode.commands.executeCommand('codecite.ask', question),
  };
}

function errorRow(error: unknown): ResultRow {
  return {
    label: 'The search failed. Show the log',
    detail: asRowDetail(messageOf(error)),
    iconPath: new vscode.ThemeIcon('error'),
    alwaysShow: true,
    run: () => vscode.commands.executeCommand('codecite.showLog'),
  };
}
