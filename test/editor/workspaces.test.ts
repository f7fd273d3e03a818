import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { panelOf } from './chat-panel';
import { REOPEN_AFTER, START_TIMEOUT, startEditor, until, type Editor } from './harness';
import { KEYWORDS_ONLY, PLAIN_WORKBENCH } from './shared-editor';
import { editorState, foundIn, indexRow, search, statusIs, toast, write } from './workbench';

const QUESTION = 'what does serve return?';

describe('kinds of workspace', function () {
  this.timeout(START_TIMEOUT);
  let editor: Editor, chat: ReturnType<typeof panelOf>;

  const setFolders = (...folders: object[]) => write(editor, 'all.code-workspace', JSON.stringify({ folders }));

  const searchSays = (message: string) =>
    until(async () => {
      await editor.runCommand('codecite.search');
      await toast(editor, message).waitFor({ timeout: REOPEN_AFTER });
      return true;
    });

  const opens = async (turn: number, file = '/api/src/main.py') => {
    await editor.runCommand('workbench.action.closeAllEditors');
    await chat.turns.nth(turn).locator('.markdown .chip').first().click();
    const shown = () => editor.inHost((vscode) => vscode.window.activeTextEditor.document.uri.path);
    await until(async () => (await shown()).endsWith(file));
  };

  before(async () => {
    editor = await startEditor({
      restricted: true,
      open: 'all.code-workspace',
      settings: { ...PLAIN_WORKBENCH, ...KEYWORDS_ONLY, 'security.workspace.trust.startupPrompt': 'never' },
      files: {
        'all.code-workspace': JSON.stringify({ folders: [{ path: 'api' }, { path: 'web' }, { path: 'old/web' }] }),
        'api/src/main.py': 'def serve():\n    return "aardvark"\n',
        'web/src/main.py': '\n\ndef render():\n    return "aardvark"\n',
        'old/web/src/main.py': 'aardvark = 1\n',
      },
    });
    chat = panelOf(editor);
    fs.mkdirSync(path.join(editor.folder, 'empty'));
  });
  after(() => editor?.stop());

  it('reads nothing in Restricted Mode, and starts when the workspace is trusted', async () => {
    await searchSays('Restricted Mode');
    assert.equal(fs.existsSync(path.join(editor.home, 'cache/codecite/indexes')), false);
    await toast(editor, 'Restricted Mode').getByRole('button', { name: 'Manage Workspace Trust' }).click();
    await editor.page.locator('.workspace-trust-editor').getByRole('button', { name: 'Trust', exact: true }).click();
    await statusIs(editor, /Ready: 3 files/);
    assert.equal(fs.readdirSync(path.join(editor.home, 'cache/codecite/indexes')).length, 3);
  });

  it('tells the same path in several roots apart, also in roots of one name', async () => {
    await foundIn(editor, 'aardvark', ['api/src/main.py', 'web/src/main.py', 'web-2/src/main.py']);
    const rows = await search(editor, 'aardvark path:web/src');
    assert.equal(await rows.count(), 2);
    await rows.first().click();
    await until(async () => (await editorState(editor)).line === 4);
    assert.equal((await editorState(editor)).file, 'web/src/main.py');
    await editor.runCommand('codecite.showIndex');
    await indexRow(editor, /^api$/).waitFor();
  });

  it('opens a citation in the second of two roots of one name when the first is gone', async () => {
    await editor.openSidebar();
    await chat.ask('aardvark path:web-2/src');
    setFolders({ path: 'api' }, { path: 'old/web' });
    await foundIn(editor, 'aardvark', ['api/src/main.py', 'web/src/main.py']);
    await opens(0, '/old/web/src/main.py');
    await chat.newChat();
  });

  it('follows roots that are removed and added, and earlier citations still open', async () => {
    await editor.openSidebar();
    await chat.ask(QUESTION);
    setFolders({ path: 'api' });
    await foundIn(editor, 'aardvark', ['src/main.py']);
    await opens(0);
    await chat.ask(QUESTION);
    setFolders({ path: 'api' }, { path: 'web' });
    await foundIn(editor, 'aardvark', ['api/src/main.py', 'web/src/main.py']);
    await opens(1);
  });

  it('indexes a file once when one root lies inside another, and earlier citations still open', async () => {
    write(editor, 'api/setup.py', 'name = "api"\n');
    setFolders({ path: 'api' }, { path: 'api/src', name: 'inner' });
    await foundIn(editor, 'aardvark', ['inner/main.py']);
    await statusIs(editor, /Ready: 2 files/);
    await opens(0);
    await opens(1);
    setFolders({ path: 'api' }, { path: 'web' });
    await foundIn(editor, 'aardvark', ['api/src/main.py', 'web/src/main.py']);
  });

  it('runs beside the files in a remote window', async () => {
    const where = await editor.inHost((vscode) => ({
      remote: Boolean(vscode.env.remoteName),
      besideFiles: vscode.extensions.getExtension('codecite.codecite').extensionKind === vscode.ExtensionKind.Workspace,
    }));
    assert.deepEqual(where, { remote: true, besideFiles: true });
  });

  it('says that an empty folder is empty, until it gets a file, and gives it chats of its own', async () => {
    await editor.reload('empty');
    await editor.runCommand('workbench.trust.manage');
    await editor.page.locator('.workspace-trust-editor').getByRole('button', { name: 'Trust', exact: true }).click();
    await statusIs(editor, /no files to index/);
    await searchSays('no files to index');
    await (await editor.openSidebar()).getByText('no files to index').waitFor();
    assert.match(await (await chat.ask(QUESTION)).innerText(), /serve return[^]*no files to index. Add some/);
    assert.equal(await chat.turns.count(), 1);
    write(editor, 'empty/first.py', 'badger = 1\n');
    await statusIs(editor, /Ready: 1 file/);
  });

  it('opens the manual, with its pictures and the pages that it links to', async () => {
    await editor.palette('Codecite: Open Manual');
    const manual = editor.page
      .frameLocator('iframe.webview.ready[src*="markdown-language-features"]')
      .frameLocator('#active-frame');
    await manual.getByRole('heading', { name: 'The Codecite manual' }).waitFor();
    await until(() =>
      manual
        .locator('img')
        .first()
        .evaluate((picture) => picture.naturalWidth > 0),
    );
    await editor.screenshot('manual');
    await manual.getByRole('link', { name: 'Glossary' }).click();
    await manual.getByRole('heading', { name: 'Glossary' }).waitFor();
    await editor.runCommand('workbench.action.closeAllEditors');
  });

  it('has a walkthrough of three steps, of which the first is done once a folder is open', async () => {
    await editor.runCommand('workbench.action.openWalkthrough', 'codecite.codecite#start');
    const steps = editor.page.locator('.getting-started-step');
    await steps.filter({ hasText: 'Open a folder' }).locator('.codicon.complete').waitFor();
    assert.equal(await steps.count(), 3);
  });

  it("keeps a folder's chats when a second folder makes it an untitled workspace", async () => {
    const untitled = '../data/User/Workspaces/Untitled-1.code-workspace';
    const folders = ['empty', 'web'].map((name) => ({ path: path.join(editor.folder, name) }));
    write(editor, untitled, JSON.stringify({ folders }));
    await editor.reload(untitled);
    await editor.palette('Codecite: Chat History');
    await chat.row(QUESTION).waitFor();
  });

  it('explains a virtual workspace', async () => {
    write(editor, 'virtual.code-workspace', JSON.stringify({ folders: [{ uri: 'memory:/project' }] }));
    // On the first load of a workspace's file, the editor sometimes leaves the extension host without its folders.
    await until(async () => {
      await editor.reload('virtual.code-workspace');
      return editor.inHost((vscode) => vscode.workspace.workspaceFolders?.[0]?.uri.scheme === 'memory');
    }, 120_000);
    await searchSays('This workspace is virtual');
  });

  it('asks for a folder when none is open', async () => {
    await editor.reload(false);
    await searchSays('No folder is open');
    await editor.runCommand('codecite.showIndex');
    await editor.page.locator('.part.sidebar .welcome-view').getByRole('button', { name: 'Open Folder' }).waitFor();
    await editor.openSidebar();
    assert.match(await (await chat.ask(QUESTION)).innerText(), /serve return[^]*No folder is open. Open one/);
    await chat.button('Open Folder').click();
    await editor.page.locator('.quick-input-title', { hasText: 'Open Folder' }).waitFor();
  });
});
