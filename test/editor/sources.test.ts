import assert from 'node:assert/strict';
import { makeClient } from '../sources/repositories';
import { panelOf } from './chat-panel';
import { until } from './harness';
import { sharedEditor } from './shared-editor';
import { highlightedLines } from './workbench';

describe('sources beside the files', function () {
  const open = sharedEditor(this);
  const settings = { 'codecite.chat.provider': 'none', 'codecite.index.keywordsOnly': true };
  const shownIn = (editor) =>
    editor.inHost((vscode) => {
      const { uri, languageId } = vscode.window.activeTextEditor.document;
      return { path: uri.path, languageId, lines: vscode.window.activeTextEditor.document.getText().split('\n') };
    });

  it("opens a commit's citation as its diff", async () => {
    const editor = await open({ files: { 'README.md': '# Client\n' }, settings });
    const { hashes } = makeClient(editor.folder);
    await until(() =>
      editor.inHost((vscode) => vscode.workspace.findFiles('settings.py').then(({ length }) => length)),
    );
    await editor.openSidebar();
    const panel = panelOf(editor);
    const chip = await until(async () => {
      const turn = await panel.ask('Why is the timeout 45?');
      const chips = turn.getByRole('button', { name: new RegExp(`^Source 2: git:${hashes.raised}/client.py`) });
      return (await chips.count()) > 0 && chips.first();
    });
    await chip.click();
    const { path, languageId, lines } = await until(() => shownIn(editor));
    assert.deepEqual([path, languageId], [`/client.py @ ${hashes.raised}.diff`, 'diff']);
    await until(async () => (await highlightedLines(editor)).some((line) => lines[line - 1] === '+TIMEOUT=45'));
    await editor.screenshot('history');
  });
});
