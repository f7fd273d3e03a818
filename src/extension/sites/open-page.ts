import * as vscode from 'vscode';
import { remoteHostOf } from '../../llm/address';
import { isPagePath } from '../../text/source-paths';
import type { Indexes } from '../indexes';
import type { Place } from '../open-passage';
import { setting } from '../user-settings';

/** Opens a cited page in the browser, at the heading above the lines. Any other place is left alone. */
export async function openInBrowser({ index }: Indexes, { path, startLine, endLine }: Place): Promise<void> {
  const url = isPagePath(path) && (await index.read(path, { startLine, endLine }))?.url;
  if (!url || (setting('localOnly') && remoteHostOf(url))) return;
  void vscode.env.openExternal(vscode.Uri.parse(url, true));
}
