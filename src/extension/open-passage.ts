import * as vscode from 'vscode';
import { isOnTeamServer } from '../engine/team/paths';
import { extractedFormatOf } from '../text/extracted';
import { partName, type LineRange, type Part } from '../text/passage';
import { historyPlaceOf, isVirtualPath, isPagePath } from '../text/source-paths';
import { highlightLines } from './highlight';
import type { Indexes } from './indexes';
import { openRemote } from './team/remote-files';
import { untitledDocuments } from './untitled';

export type Place = LineRange & Part & { path: string };

const TEXT_SCHEME = 'codecite-text';

/**
 * Shows highlighted lines of a file or of a document's extracted text, or a notebook's cell. Nothing is selected, and
 * by default the focus stays where it is. Its errors are worded for the user.
 */
export async function openPassage(
  indexes: Indexes,
  place: Place,
  options: vscode.TextDocumentShowOptions = { preserveFocus: true },
): Promise<void> {
  const shown = await goToPassage(indexes, place, options);
  if (shown) highlightLines(shown.editor, shown.range);
}

/** Scrolls to the place, and puts the cursor before its first word. */
export async function goToPassage(indexes: Indexes, place: Place, options: vscode.TextDocumentShowOptions) {
  const shown = await revealPassage(indexes, place, options);
  if (!shown) return undefined;
  const line = shown.editor.document.lineAt(shown.range.start);
  const start = new vscode.Position(line.lineNumber, line.firstNonWhitespaceCharacterIndex);
  shown.editor.selection = new vscode.Selection(start, start);
  return shown;
}

/** Scrolls to the place and leaves the cursor where it is. A notebook's cell has no lines to return. */
export async function revealPassage(
  indexes: Indexes,
  place: Place,
  options: vscode.TextDocumentShowOptions = {},
): Promise<{ editor: vscode.TextEditor; range: vscode.Range } | undefined> {
  if (isOnTeamServer(place.path)) return showLines(await openRemote(indexes.team, place.path), place, options);
  const untitled = untitledDocuments().get(place.path)?.uri;
  const uri = untitled ?? indexes.uriOf(place.path);
  if (!uri || !(untitled || isVirtualPath(place.path) || (await exists(uri))))
    throw new Error(`${place.path} is no longer in the workspace.`);
  const format = untitled ? undefined : extractedFormatOf(place.path);
  if (format === 'notebook' && place.cell) {
    await showCell(uri, place.cell, options);
    return undefined;
  }
  const isFile = !isVirtualPath(place.path) && (!format || format === 'notebook');
  return showLines(await vscode.workspace.openTextDocument(isFile ? uri : textUri(place)), place, options);
}

async function showLines(document: vscode.TextDocument, place: LineRange, options: vscode.TextDocumentShowOptions) {
  const range = document.validateRange(new vscode.Range(place.startLine - 1, 0, place.endLine - 1, Infinity));
  const editor = await vscode.window.showTextDocument(document, { preview: true, ...options });
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  return { editor, range };
}

/** Serves the read-only text views that `openPassage` opens. */
export function registerTextViews(indexes: Indexes): vscode.Disposable {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  const provider = vscode.workspace.registerTextDocumentContentProvider(TEXT_SCHEME, {
    onDidChange: changes.event,
    async provideTextDocumentContent({ query: path }) {
      const passage = await indexes.index.read(path);
      if (!passage) throw new Error(`${path} is no longer indexed.`);
      return passage.text;
    },
  });
  const refresh = indexes.onDidChange(() => {
    if (indexes.status.phase !== 'ready') return;
    for (const { uri } of vscode.workspace.textDocuments) if (uri.scheme === TEXT_SCHEME) changes.fire(uri);
  });
  return vscode.Disposable.from(changes, provider, refresh);
}

/** The last part of the URI's path is the tab's title. */
function textUri(place: Place): vscode.Uri {
  const { path } = place;
  if (isPagePath(path)) return vscode.Uri.from({ scheme: TEXT_SCHEME, path: `/${path}`, query: path });
  const { revision, file } = historyPlaceOf(path) ?? {};
  if (revision)
    return vscode.Uri.from({ scheme: TEXT_SCHEME, path: `/${file ? `${file} @ ` : ''}${revision}.diff`, query: path });
  const part = partName(place, (sheet) => sheet.replace(/[/\\]/g, ' ')) ?? 'text';
  return vscode.Uri.from({ scheme: TEXT_SCHEME, path: `/${path} (${part})`, query: path });
}

async function showCell(uri: vscode.Uri, cell: number, options: vscode.TextDocumentShowOptions): Promise<void> {
  const notebook = await vscode.workspace.openNotebookDocument(uri);
  const position = Math.max(0, Math.min(cell, notebook.cellCount) - 1);
  const range = new vscode.NotebookRange(position, position + 1);
  const { viewColumn, preserveFocus, preview = true } = options;
  const editor = await vscode.window.showNotebookDocument(notebook, {
    viewColumn,
    preserveFocus,
    preview,
    selections: [range],
  });
  editor.revealRange(range, vscode.NotebookEditorRevealType.InCenterIfOutsideViewport);
}

function exists(uri: vscode.Uri): Thenable<boolean> {
  return vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}
