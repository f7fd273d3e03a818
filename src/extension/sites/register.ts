import * as vscode from 'vscode';
import { registerCommand } from '../commands';
import type { Indexes } from '../indexes';

/** The commands take no arguments: an agent or a link can run a command, and only the user may name a site. */
export function registerSites(indexes: Indexes, secrets: vscode.SecretStorage): vscode.Disposable {
  const open = async () => (await import('./site-commands')).SiteCommands.open(indexes, secrets);
  return vscode.Disposable.from(
    registerCommand('codecite.addDocumentationSite', async () => (await open())?.add()),
    registerCommand('codecite.manageDocumentationSites', async () => (await open())?.manage()),
  );
}
