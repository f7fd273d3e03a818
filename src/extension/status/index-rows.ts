import * as vscode from 'vscode';
import type { IndexDetails } from '../../engine/index';
import { count } from '../../webview/labels';
import type { Skipped } from '../../workspace/workspace';
import type { Indexes, WorkspaceRoot } from '../indexes';
import { describeStatus, number, size } from './wording';

export interface Row extends vscode.TreeItem {
  children?: () => Row[] | Promise<Row[]>;
}

/** The editor converts all children of a row in one go, so a long list is cut into pages. */
const ROWS_PER_PAGE = 250;

const { Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const icon = (id: string) => new vscode.ThemeIcon(id);

export function indexRows(indexes: Indexes): Row[] | Promise<Row[]> {
  const [only, ...others] = indexes.roots;
  if (only && others.length === 0) return folderRows(indexes, only);
  return indexes.roots.map((root) => ({
    id: root.prefix,
    label: root.name,
    iconPath: icon('root-folder'),
    collapsibleState: Expanded,
    children: () => folderRows(indexes, root),
  }));
}

async function folderRows(indexes: Indexes, root: WorkspaceRoot): Promise<Row[]> {
  const { status, live } = root.folder;
  const words = describeStatus(status);
  const state: Row = {
    id: `${root.prefix}state`,
    label: words.percent ? `${words.title} ${words.percent}` : words.title,
    description: words.detail,
    tooltip: words.detail,
    iconPath: icon(words.icon),
  };
  if (status.phase === 'failed' || status.phase === 'starting') return [state];
  // An engine that dies now reports that through its status, which draws the view again.
  const details = await live.details().catch(() => undefined);
  const notices = status.notices.map((notice): Row => ({ label: notice, tooltip: notice, iconPath: icon('warning') }));
  return [state, ...notices, ...(details ? detailRows(indexes, root.prefix, details) : [])];
}

function detailRows(indexes: Indexes, prefix: string, details: IndexDetails): Row[] {
  const { chunks, embedded, languages, skipped, directory, bytesOnDisk } = details;
  const skippedRow = ({ path, reason }: Skipped): Row => ({
    label: path,
    description: reason,
    tooltip: `${path}\n${reason}`,
    resourceUri: indexes.uriOf(prefix + path),
  });
  return [
    {
      id: `${prefix}languages`,
      label: count(chunks, 'chunk'),
      description: `${number(embedded)} embedded`,
      iconPath: icon('files'),
      collapsibleState: languages.length ? Collapsed : undefined,
      children: () =>
        languages
          .toSorted((a, b) => b.chunks - a.chunks)
          .map((row) => ({
            label: row.language,
            description: `${count(row.files, 'file')}, ${count(row.chunks, 'chunk')}`,
          })),
    },
    { id: `${prefix}size`, label: `${size(bytesOnDisk)} on disk`, tooltip: directory, iconPath: icon('database') },
    {
      id: `${prefix}skipped`,
      label: `${number(skipped.length)} skipped`,
      tooltip: 'What Codecite itself left out. Files that your own rules ignore are not listed.',
      iconPath: icon('exclude'),
      collapsibleState: skipped.length ? Collapsed : undefined,
      children: () => inPages(skipped, skippedRow),
    },
  ];
}

function inPages<T>(items: T[], toRow: (item: T) => Row): Row[] {
  if (items.length <= ROWS_PER_PAGE) return items.map(toRow);
  return Array.from({ length: Math.ceil(items.length / ROWS_PER_PAGE) }, (_, page) => {
    const start = page * ROWS_PER_PAGE;
    const end = Math.min(start + ROWS_PER_PAGE, items.length);
    return {
      label: `${number(start + 1)} to ${number(end)}`,
      collapsibleState: Collapsed,
      children: () => items.slice(start, end).map(toRow),
    };
  });
}
