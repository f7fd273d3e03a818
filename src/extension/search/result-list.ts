import path from 'node:path';
import * as vscode from 'vscode';
import type { SymbolKind } from '../../chunking/chunk';
import type { SearchReply, SearchResult } from '../../engine/index';
import { partOf, placeName } from '../../text/passage';
import { showError } from '../commands';
import type { Indexes } from '../indexes';
import { asRowDetail, withoutIcons } from '../literal';
import { goToPassage, type Place } from '../open-passage';
import { Preview } from './preview';

export interface ResultRow extends vscode.QuickPickItem {
  place?: Place;
  /** What picking a row without a place does. */
  run?: () => unknown;
}

const ICONS: Record<SymbolKind, string> = {
  function: 'symbol-function',
  method: 'symbol-method',
  class: 'symbol-class',
  interface: 'symbol-interface',
  type: 'symbol-struct',
  enum: 'symbol-enum',
  module: 'symbol-module',
  constant: 'symbol-constant',
  variable: 'symbol-variable',
  macro: 'symbol-snippet',
  section: 'book',
};

const LONGEST_LINE = 200;
const TO_THE_SIDE = { iconPath: new vscode.ThemeIcon('split-horizontal'), tooltip: 'Open to the Side' };

/** Closes the last list, and resolves when the editor is back as that one found it. */
let closeLast = () => Promise.resolve();

/** A QuickPick of results that keeps our order, previews the active row, and restores the editor when dismissed. */
export async function createResultList(indexes: Indexes): Promise<vscode.QuickPick<ResultRow>> {
  await closeLast();
  const list = vscode.window.createQuickPick<ResultRow>();
  // The editor has honoured this for years, but its types do not list it.
  Object.assign(list, { sortByLabel: false });
  const preview = new Preview(indexes);
  let finish = () => preview.restore();

  function closeWith(action: () => Promise<void>): void {
    finish = action;
    list.hide();
  }

  list.onDidChangeActive(([row]) => row?.place && preview.show(row.place));
  list.onDidAccept(() => {
    const { place, run } = list.selectedItems[0] ?? {};
    if (place) closeWith(() => preview.keep(() => goTo(indexes, place)));
    else if (run) closeWith(() => preview.restore().then(() => void run()));
  });
  list.onDidTriggerItemButton(({ item: { place } }) => {
    if (place) closeWith(() => preview.restore().then(() => goTo(indexes, place, vscode.ViewColumn.Beside)));
  });
  let closed: Promise<void> | undefined;
  const close = () => (closed ??= finish().catch(showError));
  list.onDidHide(() => void close().finally(() => list.dispose()));
  closeLast = () => {
    if (!closed) list.hide();
    return close();
  };
  return list;
}

export function resultRow(result: SearchResult): ResultRow {
  const { symbol, line } = result;
  const text = result.text.split('\n')[line - result.startLine] ?? '';
  const place = { path: result.path, startLine: line, endLine: line, ...partOf(result) };
  const owner = symbol?.kind === 'section' ? [] : (symbol?.container.slice(-1) ?? []);
  return {
    label: withoutIcons(symbol ? [...owner, symbol.name].join('.') : path.posix.basename(result.path)),
    description: asRowDetail(placeName(place)),
    detail: asRowDetail(text.trim().slice(0, LONGEST_LINE)),
    iconPath: new vscode.ThemeIcon(symbol ? ICONS[symbol.kind] : 'file-text'),
    buttons: [TO_THE_SIDE],
    alwaysShow: true,
    place,
  };
}

/** The list's title, with what the user should know of these results. */
export function titleFor(title: string, { results, weak, notices }: SearchReply): string {
  const fit = results.length === 0 ? ['Nothing found.'] : weak ? ['Only weak matches.'] : [];
  const remarks = [...fit, ...notices].join(' ');
  return remarks ? `${title}: ${remarks}` : title;
}

async function goTo(indexes: Indexes, place: Place, viewColumn?: vscode.ViewColumn): Promise<void> {
  await goToPassage(indexes, place, { viewColumn, preview: false });
}
