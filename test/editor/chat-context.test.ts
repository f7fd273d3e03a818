import assert from 'node:assert/strict';
import { fakeOllama } from '../support/fake-ollama';
import { cite, panelOf, PROJECT } from './chat-panel';
import { REOPEN_AFTER, until, type Editor } from './harness';
import { askingOllama, sharedEditor } from './shared-editor';
import { editorState } from './workbench';

describe('the chat beside the editor', function () {
  const open = sharedEditor(this);
  let ollama, editor: Editor, chat: ReturnType<typeof panelOf>;

  const select = (from, to) =>
    editor.inHost(
      (vscode, from, to) => void (vscode.window.activeTextEditor.selection = new vscode.Selection(from, 0, to, 0)),
      from,
      to,
    );
  const promptOf = async (question) => {
    ollama.reply('So it is [1].');
    await chat.ask(question);
    return ollama.chats.at(-1).prompt;
  };

  before(async () => {
    ollama = await fakeOllama();
    editor = await open({
      files: { ...PROJECT, '.env': 'A=very-secret\n' },
      indexed: 4,
      settings: askingOllama(ollama),
    });
    chat = panelOf(editor);
  });
  after(() => ollama?.close());
  beforeEach(async () => {
    await editor.runCommand('workbench.action.closeAllEditors');
    await chat.newChat();
  });

  it('sends the selection unless it is removed, the open file when asked about, and never a secret file', async () => {
    await editor.openFile('src/redirects.ts');
    await select(6, 11);
    await chat.button('Remove redirects.ts:7–11').waitFor();
    assert.match(await promptOf('Explain the selected code'), /id="\[1\]" path="src\/redirects.ts" lines="7-11"/);
    await chat.newChat();
    await chat.button('Remove redirects.ts:7–11').click();
    assert.doesNotMatch(await promptOf('what is the Client?'), /user has selected/);

    await editor.openFile('README.md');
    await chat.button('Attach README.md').waitFor();
    assert.match(await promptOf('Summarize this file'), /id="\[1\]" path="README.md"[^]*user has attached/);
    await chat.turn.locator('.attachment', { hasText: 'README.md' }).waitFor();

    await editor.openFile('.env');
    await select(0, 1);
    await editor.webview.getByText('.env:1 is not sent').waitFor();
    assert.doesNotMatch(await promptOf('Explain the selected redirects'), /very-secret|\.env/);
  });

  it('finds untitled text, masks it and opens its citation', async () => {
    await editor.inHost(async (vscode) => {
      const content = 'def zebra_stripes():\n    pass\nDB_PASSWORD=hunter2hunter2\n';
      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content }));
    });
    const prompt = await promptOf('what is zebra_stripes?');
    assert.match(prompt, /path="Untitled-\d"[^]*def zebra_stripes[^]*DB_PASSWORD=\[MASKED\]/);
    await editor.openFile('README.md');
    await chat.turn.locator('.markdown .chip').click();
    await until(async () => /Untitled-\d/.test((await editorState(editor)).file));
    await editor.runCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('takes commands and symbols, links names and offers next questions, by keyboard alone', async () => {
    const { keyboard } = editor.page;
    await chat.input.fill('/callers');
    await keyboard.press('Enter');
    await editor.webview.getByRole('alert').getByText('Type a name after /callers').waitFor();
    await chat.input.fill('');
    await keyboard.type('/fl');
    await editor.webview.getByRole('option', { name: /^\/flow/ }).waitFor();
    await keyboard.press('Tab');
    await keyboard.type('@followRed');
    await editor.webview.getByRole('option', { name: /^followRedirects/, selected: true }).waitFor();
    await until(async () => {
      if (!(await chat.button('Remove followRedirects').count())) await keyboard.press('Tab');
      return chat.button('Remove followRedirects').count();
    });
    ollama.reply(({ prompt }) => `In src/client.ts, \`Client.get\` starts it ${cite(prompt, 'src/client.ts')}.`);
    await keyboard.press('Enter');
    await chat.turn.getByRole('heading', { name: /^Trace the calls from followRedirects/ }).waitFor();
    await chat.turn.getByRole('link', { name: 'src/client.ts' }).waitFor();
    await chat.button(/^How does send work/).waitFor();
    assert.deepEqual(await chat.accessibilityFaults(), []);

    await until(async () => {
      await keyboard.press('Shift+Tab');
      return chat.turn.locator('.name-link:focus', { hasText: 'Client.get' }).count();
    });
    await keyboard.press('Enter');
    await chat.shown('src/client.ts', 4, 4);
    ollama.reply('One does [1].');
    await chat.button(/^Who calls followRedirects/).press('Enter');
    await chat.turn.getByText('One does').waitFor();
    await keyboard.type('/clear');
    await keyboard.press('Enter');
    await editor.webview.locator('.welcome').waitFor();
  });

  it('adds the selection by its shortcut, and a folder from the Explorer', async () => {
    await editor.openFile('src/transport.ts');
    await select(0, 3);
    // The shortcut needs the focus in the text, and a chat that has just loaded may have taken it.
    await until(async () => {
      await editor.runCommand('workbench.action.focusActiveEditorGroup');
      await editor.page.keyboard.press('Control+Shift+Alt+J');
      await editor.webview.locator('textarea:focus').waitFor({ timeout: REOPEN_AFTER });
      return true;
    });
    await editor.openFile('README.md');
    await chat.button('Attach README.md').waitFor();
    await editor.runCommand('workbench.view.explorer');
    await editor.page.getByRole('treeitem', { name: 'src', exact: true }).click({ button: 'right' });
    await editor.page.getByRole('menuitem', { name: 'Codecite: Add to Chat' }).hover();
    await editor.page.keyboard.press('Enter');
    await chat.button('Remove src').click();
    await chat.button('Remove transport.ts:1–3').click();
  });

  it('shows every column of a table, and in a tab opens citations beside itself', async () => {
    const row = '| `followRedirects` | `src/redirects.ts` | `Promise<Response>` | lastcolumn [1] |';
    ollama.reply(`| Name | File | Result | Note |\n|-|-|-|-|\n${row}`);
    await chat.ask('list the functions about redirects');
    const cell = await chat.turn.getByText('lastcolumn').boundingBox();
    const sidebar = await editor.page.locator('.part.sidebar').boundingBox();
    assert.ok(cell.x + cell.width <= sidebar.x + sidebar.width);

    await editor.runCommand('workbench.action.closeSidebar');
    await editor.runCommand('codecite.openChatInEditor');
    const tab = editor.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
    await tab.locator('textarea:focus').waitFor();
    await tab.locator('.table:not(.stacked) .chip').click();
    await until(async () => String((await editorState(editor)).tabs.map(String)) === 'Codecite Chat,redirects.ts');
    await editor.runCommand('workbench.action.closeAllEditors');
  });
});
