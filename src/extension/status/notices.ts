import type * as vscode from 'vscode';
import { offer, RESTART, SHOW_LOG } from '../commands';
import type { Indexes } from '../indexes';

/** Tells the user of each notice once, and of each index that stops. */
export function registerNotices(indexes: Indexes, log: vscode.LogOutputChannel): vscode.Disposable {
  const told = new Set<string>();
  const stopped = new WeakSet<object>();
  return indexes.onDidChange(() => {
    for (const { name, prefix, folder } of indexes.roots) {
      const { notices, phase, error } = folder.status;
      const where = prefix ? ` (in ${name})` : '';
      for (const notice of notices) {
        if (told.has(notice)) continue;
        told.add(notice);
        log.warn(notice + where);
        void offer('showWarningMessage', notice + where, SHOW_LOG);
      }
      if (phase === 'failed' && !stopped.has(folder)) {
        stopped.add(folder);
        const message = (error ?? 'The index stopped.') + where;
        log.error(message);
        void offer('showErrorMessage', message, RESTART, SHOW_LOG);
      }
    }
  });
}
