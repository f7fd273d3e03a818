import * as vscode from 'vscode';

/** A mistyped value counts as on. */
export function privacySwitch(name: 'localOnly' | 'maskPersonalData'): boolean {
  return vscode.workspace.getConfiguration('codecite').get(name) !== false;
}
