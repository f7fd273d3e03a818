import assert from 'node:assert/strict';
import { makeClient } from '../sources/repositories';
import { serveSite, wiki } from '../sources/site-server';
import { panelOf } from './chat-panel';
import { until } from './harness';
import { sharedEditor } from './shared-editor';
import { editorState, highlightedLines, statusIs } from './workbench';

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

  it('adds a private site, and opens a cited page at its heading', async () => {
    // The user's browser is signed in by itself.
    const isAllowed = ({ headers }) =>
      headers.authorization === 'Bearer sesame' || /Chrome/.test(headers['user-agent']);
    const guarded = (body) => (request) => (isAllowed(request) ? body : { status: 401 });
    const site = await serveSite(
      Object.fromEntries(Object.entries(wiki()).map(([path, body]) => [path, guarded(body)])),
    );
    try {
      const editor = await open({ files: { 'README.md': '# Client\n' }, settings });
      const panel = panelOf(editor);
      const adding = editor.runCommand('codecite.addDocumentationSite');
      await panel.enter('Add Documentation Site', `${site.origin}/wiki/`);
      await panel.enter(/^Token for 127/, 'sesame');
      await adding;
      await editor.page.locator('.notification-toast', { hasText: '/wiki/: 3 pages' }).waitFor();

      await editor.openSidebar();
      const turn = await panel.ask('what does shipit_revert do?');
      const opening = editor.page.context().waitForEvent('page');
      await turn
        .getByRole('button', { name: /^Source 1: docs:.*deploy.md/ })
        .first()
        .click();
      const tab = await opening;
      // The browser editor reaches a port of its machine through a proxy of its own, so only the end is the page's.
      await until(() => (assert.match(tab.url(), /\/wiki\/deploy\.html#roll-back$/), true));
      await tab.close();
      // Markdown is wrapped, so the highlight's rows on the screen are not its lines. The cursor tells where it starts.
      await until(async () => {
        const [{ lines }, { line }] = [await shownIn(editor), await editorState(editor)];
        assert.deepEqual([lines[line - 1], (await highlightedLines(editor)).length], ['## Rolling back', 3]);
        return true;
      });
      await editor.screenshot('site');

      const managing = editor.runCommand('codecite.manageDocumentationSites');
      await panel.row('/wiki/').click();
      await panel.row('Remove').click();
      await managing;
      await statusIs(editor, /Ready: 1 file/);
    } finally {
      site.close();
    }
  });
});
