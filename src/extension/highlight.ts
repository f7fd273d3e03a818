import * as vscode from 'vscode';

let current: vscode.Disposable | undefined;

/**
 * Marks lines without selecting them, since the next key would replace a selection. The mark stays until other lines are
 * marked, the user moves the cursor in that editor, or the file changes.
 */
export function highlightLines(editor: vscode.TextEditor, range: vscode.Range): void {
  clearHighlight();
  const decoration = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
    // High-contrast themes have no such background, and in others it is faint.
    borderColor: new vscode.ThemeColor('focusBorder'),
    borderStyle: 'solid',
    borderWidth: '0 0 0 2px',
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
  });
  editor.setDecorations(decoration, [range]);
  const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
  current = vscode.Disposable.from(
    decoration,
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      if (textEditor === editor && (kind === Keyboard || kind === Mouse)) clearHighlight();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === editor.document && contentChanges.length > 0) clearHighlight();
    }),
  );
}

export function clearHighlight(): void {
  current?.dispose();
  current = undefined;
}
