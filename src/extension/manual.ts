import * as vscode from 'vscode';
import { registerCommand } from './commands';

/** The manual ships in the package, so it opens offline. */
export function registerManual(extensionUri: vscode.Uri): vscode.Disposable {
  const frontPage = vscode.Uri.joinPath(extensionUri, 'docs', 'README.md');
  return registerCommand('codecite.openManual', () =>
    vscode.commands.executeCommand('markdown.showPreview', frontPage),
  );
}
