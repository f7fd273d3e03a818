import path from 'node:path';
import type * as vscode from 'vscode';

/** The path of a file inside a folder, with `/`. Empty for the folder itself, and undefined for anything outside it. */
export function relativePath(folder: vscode.Uri, { scheme, fsPath }: vscode.Uri): string | undefined {
  if (scheme !== 'file') return undefined;
  const relative = path.relative(folder.fsPath, fsPath);
  const parts = relative.split(path.sep);
  return parts[0] === '..' || path.isAbsolute(relative) ? undefined : parts.join('/');
}
