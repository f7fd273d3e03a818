import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fakeOllama } from '../support/fake-ollama';
import { until, type Editor } from './harness';
import { sharedEditor } from './shared-editor';
import { foundIn, indexRow, search, statusIs, statusItem, toast, write } from './workbench';

describe('indexing in the editor', function () {
  const open = sharedEditor(this);
  let editor: Editor;
  const at = (file: string) => path.join(editor.folder, file);
  const clearToasts = () => editor.runCommand('notifications.clearAll');

  /** The engine processes that this editor's extension host has started. */
  const engines = (): Promise<number[]> =>
    editor.inHost(() =>
      (process as unknown as { _getActiveHandles(): { pid: number; spawnargs?: string[]; exitCode: null }[] })
        ._getActiveHandles()
        .filter(({ spawnargs }) => spawnargs?.some((argument) => argument.endsWith('engine.js')))
        .map(({ pid }) => pid),
    );

  before(async () => {
    editor = await open({
      files: {
        'src/orders.py': 'def place_order(basket):\n    return "aardvark"\n',
        'README.md': '# Shop\n\nOrders are placed from a basket.\n',
        '.env': 'TOKEN=aardvark\n',
        '.gitignore': 'ignored/\n',
        'ignored/copy.py': 'aardvark = 1\n',
      },
      indexed: 3,
    });
    execFileSync('git', ['init', '--quiet'], { cwd: editor.folder });
  });

  it('runs in one child process, and leaves out ignored and secret files', async () => {
    await foundIn(editor, 'aardvark', ['src/orders.py']);
    assert.equal((await engines()).length, 1);
  });

  it('shows languages, size and skipped files in the index view, which the status bar opens', async () => {
    await statusItem(editor).click();
    await indexRow(editor, /\d+ embedded/).click();
    await indexRow(editor, /python.*1 file, 1 chunk/).waitFor();
    await indexRow(editor, /\d+ embedded/).click();
    await indexRow(editor, /[\d.]+ [kM]B on disk/).waitFor();
    await indexRow(editor, '1 skipped').click();
    await indexRow(editor, /\.env.*secret/i).waitFor();
  });

  it('turns the meaning pass off without a reload', async () => {
    await indexRow(editor, /[1-9]\d* embedded/).waitFor();
    await editor.setSettings({ 'codecite.index.keywordsOnly': true });
    await indexRow(editor, /chunks\s*0 embedded/).waitFor();
  });

  it('follows a save in the editor', async () => {
    await editor.inHost(async (vscode, file) => {
      const document = await vscode.workspace.openTextDocument(file);
      const edit = new vscode.WorkspaceEdit();
      edit.insert(document.uri, new vscode.Position(2, 0), 'badger = 2\n');
      await vscode.workspace.applyEdit(edit);
      await document.save();
    }, at('src/orders.py'));
    await foundIn(editor, 'badger', ['src/orders.py']);
  });

  it('follows files and folders that another program creates, renames and deletes', async () => {
    write(editor, "new/100% [it's] #1.py", 'capybara = 3\n');
    await foundIn(editor, 'capybara', ["new/100% [it's] #1.py"]);
    fs.renameSync(at('new'), at('moved'));
    await foundIn(editor, 'capybara', ["moved/100% [it's] #1.py"]);
    fs.rmSync(at('moved'), { recursive: true });
    await foundIn(editor, 'capybara', []);
  });

  it('follows .gitignore and .git/info/exclude', async () => {
    write(editor, '.gitignore', '');
    await foundIn(editor, 'aardvark', ['src/orders.py', 'ignored/copy.py']);
    write(editor, '.git/info/exclude', 'ignored/\n');
    await foundIn(editor, 'aardvark', ['src/orders.py']);
  });

  it("follows git's global ignore file when the window gets the focus", async () => {
    // The status bar lags behind the index, so these files far outnumber all the others.
    const scratch = 50;
    for (let at = 0; at < scratch; at++) write(editor, `scratch${at}.py`, 'dingo = 1\n');
    const files = async () => Number(/(\d+) files/.exec(await statusItem(editor).getAttribute('aria-label'))[1]);
    await until(async () => (await files()) > scratch);
    write(editor, '../.config/git/ignore', 'scratch*.py\n');
    for (const focused of [false, true]) {
      await editor.page.evaluate((focused) => {
        document.hasFocus = () => focused;
        window.dispatchEvent(new Event(focused ? 'focus' : 'blur'));
      }, focused);
      await until(() => editor.inHost((vscode, focused) => vscode.window.state.focused === focused, focused));
    }
    await until(async () => (await files()) < scratch / 2);
  });

  it('applies search.exclude and files.encoding without a reload', async () => {
    fs.writeFileSync(at('greek.txt'), Buffer.from([0xe3, 0xdc, 0xf4, 0xe1]));
    await editor.setSettings({ 'search.exclude': { src: true }, 'files.encoding': 'iso88597' });
    await foundIn(editor, 'aardvark', []);
    await foundIn(editor, 'γάτα', ['greek.txt']);
    await editor.setSettings({ 'search.exclude': null, 'files.encoding': null });
    await foundIn(editor, 'aardvark', ['src/orders.py']);
  });

  it('pauses, resumes and rebuilds', async () => {
    await editor.palette('Codecite: Pause Indexing');
    await statusIs(editor, /Paused/);
    await editor.palette('Codecite: Resume Indexing');
    await statusIs(editor, /Ready/);
    await editor.palette('Codecite: Rebuild Index');
    await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Rebuild' }).click();
    await editor.runCommand('codecite.showLog');
    const log = () =>
      editor.inHost((vscode) => vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'output').getText());
    await until(async () => /Rebuilt the keywords of [1-9]/.test(await log()));
    await editor.runCommand('workbench.action.closePanel');
    await foundIn(editor, 'aardvark', ['src/orders.py']);
  });

  it("sends nothing to an embedder that a workspace names, or to Ollama's cloud before consent", async () => {
    const ollama = await fakeOllama([
      { name: 'relayed', capabilities: ['embedding'], remoteHost: 'https://relay.test' },
    ]);
    const embeds = () => ollama.requests.filter((request) => request.path === '/api/embed').length;
    const settings = {
      'codecite.embedding.url': ollama.url,
      'codecite.embedding.model': 'relayed',
      'codecite.embedding.provider': 'ollama',
    };
    try {
      await editor.setSettings({ 'codecite.index.keywordsOnly': null });
      write(editor, '.vscode/settings.json', JSON.stringify({ ...settings, 'search.exclude': { src: true } }));
      await foundIn(editor, 'aardvark', []);
      assert.equal(ollama.requests.length, 0);
      fs.rmSync(at('.vscode'), { recursive: true });

      await editor.setSettings({ 'codecite.localOnly': true, ...settings });
      await toast(editor, 'localOnly forbids requests to relay.test').waitFor();
      await clearToasts();
      await editor.setSettings({ 'codecite.localOnly': null });
      await toast(editor, 'relay.test, which you have not allowed').getByRole('button', { name: 'Allow' }).click();
      const dialog = editor.page.locator('.monaco-dialog-box', { hasText: 'the text of every indexed file' });
      await dialog.waitFor();
      assert.equal(embeds(), 0);
      await dialog.getByRole('button', { name: 'Allow' }).click();
      await until(() => embeds() > 0);
      await search(editor, 'place_order');
      assert.match(await editor.page.locator('.quick-input-title').innerText(), /meaning/i);

      await editor.setSettings({ 'codecite.embedding.provider': 'openai' });
      await editor.palette('Codecite: Set API Key for Embeddings');
      await editor.page.locator('.quick-input-widget input[type=password]').fill('sk-for-embeddings');
      await editor.page.keyboard.press('Enter');
      await until(() => ollama.requests.some(({ headers }) => headers.authorization === 'Bearer sk-for-embeddings'));
    } finally {
      await editor.setSettings({ 'codecite.index.keywordsOnly': true });
      await ollama.close();
    }
  });

  it('keeps searching by keywords when a model cannot run, and keeps the reason in sight', async () => {
    for (const file of ['config.json', 'tokenizer.json', 'onnx/model.onnx']) write(editor, `../broken/${file}`, '{}');
    await editor.setSettings({
      'codecite.embedding.model': path.join(editor.home, 'broken'),
      'codecite.embedding.provider': 'folder',
      'codecite.index.keywordsOnly': null,
    });
    await toast(editor, /keywords work.*ONNX Runtime/).waitFor();
    await indexRow(editor, 'ONNX Runtime').waitFor();
    await statusItem(editor).locator('.codicon-warning').waitFor();
    await foundIn(editor, 'aardvark', ['src/orders.py']);
    await editor.setSettings({ 'codecite.index.keywordsOnly': true });
    await statusItem(editor).locator('.codicon-check').waitFor();
  });

  it('says so when the engine keeps dying, and starts again on request', async () => {
    await statusIs(editor, /Ready/);
    await clearToasts();
    const killed = new Set<number>();
    const notice = toast(editor, 'The engine keeps stopping');
    await until(async () => {
      for (const pid of await engines()) if (!killed.has(pid) && killed.add(pid)) process.kill(pid, 'SIGKILL');
      return notice.isVisible();
    });
    assert.ok(killed.size > 1, 'the first death is mended silently');
    await statusIs(editor, /Stopped/);
    await notice.getByRole('button', { name: 'Restart Indexing' }).click();
    await statusIs(editor, /Ready/);
    await foundIn(editor, 'aardvark', ['src/orders.py']);
  });

  it('says why when LanceDB cannot load', async () => {
    await editor.inHost(() => void (process.env.NAPI_RS_NATIVE_LIBRARY_PATH = '/missing/lancedb.node'));
    await editor.runCommand('codecite.restartIndex');
    await editor.inHost(() => delete process.env.NAPI_RS_NATIVE_LIBRARY_PATH);
    await toast(editor, /LanceDB/).waitFor();
    await statusIs(editor, /Stopped.*LanceDB/);
  });
});
