import * as vscode from 'vscode';
import { spawnIndex } from '../engine/client';
import type { IndexOptions, IndexStatus, LiveIndex } from '../engine/index';
import { messageOf } from '../text/errors';
import { proxyVariables } from './models/editor-route';
import { relativePath } from './relative-path';

/** Long enough to gather the events of one save or rename, short enough to go unnoticed. */
const BATCH_MS = 100;
/** Past this many changed paths, as in a branch switch, listing the whole folder is the cheaper way. */
const MAX_PATHS = 500;
/** Moving between windows should not list a large folder each time. */
const RESCAN_GAP_MS = 10_000;
/** Git's own files change all the time. Of them only the rule file matters. */
const GIT_INTERNALS = /(^|\/)\.git\/(?!info\/exclude$)/;

/** A restored tab has no document until it is shown, so the tabs are asked. */
function openDocuments(): vscode.Uri[] {
  const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  return inputs.flatMap((input) => (input instanceof vscode.TabInputText ? input.uri : []));
}

/** The index of one folder, kept in step with its files. */
export class FolderIndex {
  readonly live: LiveIndex;
  status: IndexStatus = { phase: 'starting', files: 0, chunks: 0, embedded: 0, writer: true, notices: [] };
  private readonly subscriptions: vscode.Disposable[];
  private changed = new Set<string>();
  private batch?: NodeJS.Timeout;
  private rescan?: NodeJS.Timeout;
  private lastScan = 0;
  private closed = false;

  constructor(
    readonly uri: vscode.Uri,
    readonly options: IndexOptions,
    private readonly log: vscode.LogOutputChannel,
    onStatus: () => void,
  ) {
    const openFiles = openDocuments().flatMap((document) => relativePath(uri, document) || []);
    this.live = spawnIndex({ ...options, openFiles }, (line) => log.info(line), proxyVariables());
    const unsubscribe = this.live.onStatus((status) => {
      if (status.phase !== this.status.phase) log.info(`${options.root}: ${status.phase}, ${status.files} files`);
      this.status = status;
      onStatus();
    });
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(uri, '**'));
    const onChange = (changed: vscode.Uri) => this.queueChange(changed);
    this.subscriptions = [
      new vscode.Disposable(unsubscribe),
      watcher,
      watcher.onDidCreate(onChange),
      watcher.onDidChange(onChange),
      watcher.onDidDelete(onChange),
      // The editor's own changes arrive here sooner, and also where `files.watcherExclude` hides them.
      vscode.workspace.onDidSaveTextDocument((document) => onChange(document.uri)),
      vscode.workspace.onDidSaveNotebookDocument((notebook) => onChange(notebook.uri)),
      vscode.workspace.onDidCreateFiles(({ files }) => files.forEach(onChange)),
      vscode.workspace.onDidDeleteFiles(({ files }) => files.forEach(onChange)),
      vscode.workspace.onDidRenameFiles(({ files }) =>
        files.flatMap((file) => [file.oldUri, file.newUri]).forEach(onChange),
      ),
      // No watcher sees the global ignore file or the rules above the folder.
      vscode.window.onDidChangeWindowState(({ focused, active }) => focused && active && this.scanSoon()),
    ];
    this.update();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.batch);
    clearTimeout(this.rescan);
    vscode.Disposable.from(...this.subscriptions).dispose();
    await this.live.close().catch((error) => this.log.warn(`Closing ${this.options.root}: ${messageOf(error)}`));
  }

  private queueChange(uri: vscode.Uri): void {
    const changed = relativePath(this.uri, uri);
    if (!changed || GIT_INTERNALS.test(changed)) return;
    this.changed.add(changed);
    this.batch ??= setTimeout(() => {
      const paths = [...this.changed];
      this.changed = new Set();
      this.batch = undefined;
      this.update(paths.length > MAX_PATHS ? undefined : paths);
    }, BATCH_MS);
  }

  private scanSoon(): void {
    this.rescan ??= setTimeout(
      () => {
        this.rescan = undefined;
        this.update();
      },
      Math.max(0, this.lastScan + RESCAN_GAP_MS - Date.now()),
    );
  }

  private update(paths?: string[]): void {
    if (this.status.phase === 'failed') return;
    if (!paths) this.lastScan = Date.now();
    this.live.update(paths).catch((error) => {
      if (!this.closed) this.log.error(`Updating ${this.options.root}: ${messageOf(error)}`);
    });
  }
}
