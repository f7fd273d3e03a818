import * as vscode from 'vscode';
import type { IndexStatus } from '../engine/index';
import { RESTART, type Action } from './commands';

/** Why there is nothing to search, and what to do about it. */
export interface Unavailable {
  reason: 'noFolder' | 'untrusted' | 'virtual' | 'failed' | 'empty';
  message: string;
  action: Action;
}

const OPEN_FOLDER = { title: 'Open Folder', command: 'workbench.action.files.openFolder' };

/** In a remote window the extension runs on the remote side, where that side's folders are `file` too. */
const isOnDisk = ({ uri }: vscode.WorkspaceFolder) => uri.scheme === 'file';

export function indexableFolders(): vscode.WorkspaceFolder[] {
  if (!vscode.workspace.isTrusted) return [];
  return (vscode.workspace.workspaceFolders ?? []).filter(isOnDisk);
}

export function whyUnavailable(statuses: IndexStatus[]): Unavailable | undefined {
  if (!vscode.workspace.workspaceFolders?.length) {
    return {
      reason: 'noFolder',
      message: 'No folder is open. Open one, and Codecite indexes it.',
      action: OPEN_FOLDER,
    };
  }
  if (!vscode.workspace.workspaceFolders.some(isOnDisk)) {
    return {
      reason: 'virtual',
      message: 'This workspace is virtual, and Codecite indexes only files on a disk. Clone it and open the folder.',
      action: OPEN_FOLDER,
    };
  }
  if (!vscode.workspace.isTrusted) {
    return {
      reason: 'untrusted',
      message: 'Codecite reads no files in Restricted Mode. Trust this workspace to index it.',
      action: { title: 'Manage Workspace Trust', command: 'workbench.trust.manage' },
    };
  }
  const [first] = statuses;
  if (first && statuses.every(({ phase }) => phase === 'failed')) {
    return {
      reason: 'failed',
      message: first.error ?? 'The index stopped. The log says why.',
      action: RESTART,
    };
  }
  if (first && statuses.every(({ phase, files, writer }) => phase === 'ready' && files === 0 && writer)) {
    return {
      reason: 'empty',
      message: 'This folder has no files to index. Add some, check its ignore rules, or open another folder.',
      action: OPEN_FOLDER,
    };
  }
  return undefined;
}
