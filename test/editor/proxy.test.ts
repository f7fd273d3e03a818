import assert from 'node:assert/strict';
import { fakeEmbedder } from '../support/fake-embedder';
import { closeFakes, kept } from '../support/fake-models';
import { fakeOllama } from '../support/fake-ollama';
import { behindProxy, fakeProxy, withTls } from '../support/fake-proxy';
import { panelOf, PROJECT } from './chat-panel';
import { START_TIMEOUT, startEditor, type Editor } from './harness';
import { PLAIN_WORKBENCH } from './shared-editor';
import { toast } from './workbench';

describe("servers behind the editor's proxy", function () {
  this.timeout(START_TIMEOUT);
  let editor: Editor, proxy, workspaceProxy, ollama, embedder, bySystem, byVariable;
  const allow = () =>
    editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Allow', exact: true }).click();

  before(async () => {
    [proxy, workspaceProxy] = [await kept(fakeProxy()), await kept(fakeProxy())];
    [ollama, embedder] = [await kept(fakeOllama(['m'], 'token')), await kept(fakeEmbedder())];
    [bySystem, byVariable] = [await kept(withTls(embedder.url)), await kept(withTls(ollama.url))];
    editor = await startEditor({
      files: { ...PROJECT, '.vscode/settings.json': JSON.stringify({ http: { proxy: workspaceProxy.url } }) },
      // OpenSSL takes the first for the system's certificates.
      env: { SSL_CERT_FILE: bySystem.certificate, NODE_EXTRA_CA_CERTS: byVariable.certificate },
      settings: {
        ...PLAIN_WORKBENCH,
        'http.proxy': proxy.url,
        'codecite.embedding.provider': 'ollama',
        'codecite.embedding.model': 'words',
        'codecite.embedding.url': behindProxy(bySystem.url),
      },
    });
  });
  after(async () => {
    await editor?.stop();
    await closeFakes();
  });

  it("embed by way of the user's proxy, with a certificate that the system trusts", async () => {
    embedder.model.failsOn = /hops\+\+/;
    await toast(editor, 'which you have not allowed').getByRole('button', { name: 'Allow' }).click();
    await allow();
    await toast(editor, /Set aside 1 chunk.*redirects/).waitFor();
    await editor.screenshot('set-aside');
    assert.ok(embedder.inputs.length > 1);
    assert.ok(proxy.asked.includes(new URL(behindProxy(bySystem.url)).host));
    assert.deepEqual(workspaceProxy.asked, []);
    await editor.runCommand('notifications.clearAll');
  });

  it("answer with Ollama's token, and a certificate that NODE_EXTRA_CA_CERTS names", async () => {
    const chat = panelOf(editor);
    ollama.reply('With a token [1].');
    await editor.setSettings({ 'codecite.chat.url': byVariable.url, 'codecite.chat.provider': 'ollama' });
    await chat.newChat();
    await chat.ask('where are redirects followed?');
    await editor.screenshot('ollama-token');
    await chat.button('Set API Key').click();
    await chat.enter(/API key for 127.0.0.1/, 'token');
    await chat.turn.getByText('With a token').waitFor();
    await chat.button(/^Source \d: src\/redirects.ts/).waitFor();
    assert.ok(!proxy.asked.includes(new URL(byVariable.url).host));
  });
});
