import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Indexes } from '../indexes';
import { showSearch } from './palette';
import { showSimilar } from './similar';

export function registerSearch(indexes: Indexes): vscode.Disposable {
  return vscode.Disposable.from(
    registerCommand('codecite.search', (query: unknown) => showSearch(indexes, query)),
    registerCommand('codecite.findSimilar', () => showSimilar(indexes)),
  );
}
