import * as vscode from 'vscode';
import type { Indexes } from '../indexes';
import { describeStatus } from './wording';

export function registerStatusBar(indexes: Indexes): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right);
  item.name = 'Codecite';
  item.command = 'codecite.showIndex';

  function show(): void {
    const { status, unavailable } = indexes;
    const failed = status.phase === 'failed';
    const { icon, title, percent, detail } = describeStatus(status);
    if (unavailable && !failed) {
      item.text = '$(circle-slash) Codecite';
      item.tooltip = unavailable.message;
    } else {
      const { phase, notices, embedded, chunks } = status;
      const isDegraded = phase === 'ready' && embedded < chunks && notices.length > 0;
      item.text = `$(${isDegraded ? 'warning' : icon}) Codecite${percent ? ` ${percent}` : ''}`;
      const searchable = ['meaning', 'scans'].includes(phase) ? '. Search and chat already work.' : '';
      item.tooltip = [detail ? `${title}: ${detail}${searchable}` : title, ...notices].join('\n');
    }
    item.backgroundColor = failed ? new vscode.ThemeColor('statusBarItem.errorBackground') : undefined;
    item.accessibilityInformation = { label: `Codecite. ${item.tooltip}`, role: 'button' };
  }

  show();
  item.show();
  return vscode.Disposable.from(item, indexes.onDidChange(show));
}
