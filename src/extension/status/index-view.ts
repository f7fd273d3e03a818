import * as vscode from 'vscode';
import type { LiveIndex } from '../../engine/index';
import { registerCommand, showUnavailable } from '../commands';
import type { Indexes } from '../indexes';
import { indexRows, type Row } from './index-rows';

const VIEW = 'codecite.index';
/** Drawing asks the engine for details, which it should not have to gather at each step of progress. */
const REDRAW_MS = 500;

/** The Index view of the sidebar, and the commands in its title. */
export function registerIndexView(indexes: Indexes, log: vscode.LogOutputChannel): vscode.Disposable {
  const changes = new vscode.EventEmitter<undefined>();
  const view = vscode.window.createTreeView<Row>(VIEW, {
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getTreeItem: (row) => row,
      getChildren: (row) => (row ? row.children?.() : indexRows(indexes)),
    },
  });
  let redraw: NodeJS.Timeout | undefined;
  let state: string | undefined;

  function follow(): void {
    const { unavailable, status, roots } = indexes;
    // Without a root the view is empty, and shows the welcome text that the manifest has for this state.
    view.message = roots.length ? unavailable?.message : undefined;
    const next = unavailable && unavailable.reason !== 'empty' ? unavailable.reason : status.phase;
    if (next !== state) void vscode.commands.executeCommand('setContext', 'codecite.state', (state = next));
    redraw ??= setTimeout(() => {
      redraw = undefined;
      changes.fire(undefined);
    }, REDRAW_MS);
  }

  async function forEachIndex(act: (index: LiveIndex) => Promise<void>): Promise<void> {
    const { roots, unavailable } = indexes;
    if (roots.length === 0 && unavailable) return showUnavailable(unavailable);
    await Promise.all(roots.map(({ folder }) => act(folder.live)));
  }

  async function rebuild(): Promise<void> {
    const detail = 'All files are read again. Your chats are kept.';
    if (!(await vscode.window.showWarningMessage('Rebuild the index?', { modal: true, detail }, 'Rebuild'))) return;
    await forEachIndex(async (index) => {
      await index.rebuild();
      log.info(`Rebuilt the keywords of ${(await index.status()).files} files.`);
    });
  }

  follow();
  return vscode.Disposable.from(
    view,
    changes,
    indexes.onDidChange(follow),
    new vscode.Disposable(() => clearTimeout(redraw)),
    registerCommand('codecite.showIndex', () => vscode.commands.executeCommand(`${VIEW}.focus`)),
    registerCommand('codecite.pauseIndex', () => forEachIndex((index) => index.setPaused(true))),
    registerCommand('codecite.resumeIndex', () => forEachIndex((index) => index.setPaused(false))),
    registerCommand('codecite.restartIndex', () => indexes.restart()),
    registerCommand('codecite.rebuildIndex', rebuild),
  );
}
