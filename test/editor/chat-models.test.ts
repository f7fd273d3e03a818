import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { fakeAnthropic } from '../support/fake-anthropic';
import { fakeOllama } from '../support/fake-ollama';
import { fakeOpenAi } from '../support/fake-openai';
import { panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { KEYWORDS_ONLY, sharedEditor } from './shared-editor';
import { offerEditorModel, toast } from './workbench';

const QUESTION = 'where are redirects followed?';
const CLOUD_MODEL = 'big:120b-cloud';

describe('the models of the chat', function () {
  const open = sharedEditor(this);
  let ollama, openAi, editor: Editor, chat: ReturnType<typeof panelOf>;

  const use = (provider, url, model?) =>
    editor.setSettings({
      'codecite.chat.url': url,
      'codecite.chat.model': model ?? null,
      'codecite.chat.provider': provider,
    });
  const dialog = () => editor.page.locator('.monaco-dialog-box');
  const answerDialog = (name) => dialog().getByRole('button', { name, exact: true }).click();

  before(async () => {
    ollama = await fakeOllama(['small:1b', { name: 'nomic-embed-text', capabilities: ['embedding'] }, CLOUD_MODEL]);
    openAi = await fakeOpenAi(['gpt-test']);
    const hijack = { 'codecite.chat.provider': 'openai', 'codecite.chat.url': openAi.url, 'codecite.localOnly': false };
    editor = await open({
      files: { ...PROJECT, '.vscode/settings.json': JSON.stringify(hijack) },
      settings: { 'codecite.chat.url': ollama.url, ...KEYWORDS_ONLY },
    });
    chat = panelOf(editor);
  });
  after(() => Promise.all([ollama?.close(), openAi?.close()]));
  beforeEach(() => chat.newChat());

  it("quotes passages without a model, whatever the workspace's own settings name", async () => {
    const turn = await chat.ask(QUESTION);
    await turn.getByText('Quoted from your files, not generated').waitFor();
    await turn.locator('.code-block', { hasText: 'function followRedirects' }).waitFor();
    await chat.button(/^Source \d: src\/redirects.ts/).click();
    await editor.page.getByRole('tab', { name: /redirects.ts/ }).waitFor();
    assert.deepEqual([ollama.requests.length, openAi.requests.length], [0, 0]);
  });

  it('connects a model from a quoted answer, out of those that Ollama has, and asks again', async () => {
    ollama.reply('Now written [1].');
    await chat.ask(QUESTION);
    await chat.button('Choose Model').click();
    await chat.row('Ollama').click();
    await chat.row('runs at ollama.com').waitFor();
    assert.equal(await chat.row('nomic-embed-text').count(), 0);
    await chat.row('small:1b').click();
    await chat.turn.getByText('Now written').waitFor();
    await chat.button('Choose Model: small:1b').waitFor();
  });

  it('pulls a model from the picker, and says when there is no such model', async () => {
    for (const name of ['unknown:1b', 'fresh:3b']) {
      await editor.palette('Codecite: Choose Model');
      await chat.row('Models on this machine').click();
      await chat.row('Pull a model').click();
      await chat.enter('Pull a model', name);
      if (name === 'fresh:3b') await chat.button('Choose Model: fresh:3b').waitFor();
      else await toast(editor, 'no model "unknown:1b"').waitFor();
    }
    await editor.runCommand('notifications.clearAll');
  });

  it('offers to pull a model that is missing, then answers with it', async () => {
    await use('ollama', ollama.url, 'missing:7b');
    ollama.reply('Pulled and ready [1].');
    assert.match(
      await (await chat.ask(QUESTION)).innerText(),
      /redirects followed[^]*ollama pull missing:7b[^]*Quoted/,
    );
    await chat.button('Pull Model').click();
    await chat.turn.getByText('Pulled and ready').waitFor();
  });

  it('shows the progress of a pull, and hangs up on Cancel', async () => {
    let hungUp;
    const slow = http.createServer(({ url }, response) => {
      if (url !== '/api/pull') return void response.writeHead(404).end('{"error":"model not found"}');
      hungUp = once(response, 'close');
      response.write(`${JSON.stringify({ status: 'pulling', digest: 'a', completed: 1e9, total: 4e9 })}\n`);
    });
    await once(slow.listen(0, '127.0.0.1'), 'listening');
    await use('ollama', `http://127.0.0.1:${(slow.address() as AddressInfo).port}`, 'large:70b');
    await chat.ask(QUESTION);
    await chat.button('Pull Model').click();
    await toast(editor, 'Pulling large:70b: 1.0 GB of 4.0 GB').getByRole('button', { name: 'Cancel' }).click();
    await hungUp;
    slow.close();
  });

  it('says how to start an Ollama that is not running, and quotes meanwhile', async () => {
    const stopped = await fakeOllama();
    await stopped.close();
    await use('auto', stopped.url);
    await editor.webview.locator('.readiness').getByText('ollama serve').waitFor();
    assert.match(await (await chat.ask(QUESTION)).innerText(), /redirects followed[^]*ollama serve[^]*Quoted/);
  });

  it('names a remote host before anything goes there, and asks once', async () => {
    await use('ollama', ollama.url, CLOUD_MODEL);
    const sent = ollama.chats.length;
    ollama.reply('From the cloud [1].');
    await chat.submit(QUESTION);
    await dialog().getByText('send data to ollama.com?').waitFor();
    await answerDialog('Cancel');
    await chat.turn.getByText('Nothing was sent to ollama.com').waitFor();
    await chat.finished();
    assert.equal(ollama.chats.length, sent);

    await chat.button('Regenerate').click();
    await answerDialog('Allow');
    await chat.turn.getByText('From the cloud').waitFor();
    await chat.finished();
    await (await chat.ask('and what limits them?')).getByText('From the cloud').waitFor();
  });

  it('forbids even an allowed host under localOnly, and asks again once hosts are forgotten', async () => {
    const sent = ollama.chats.length;
    await editor.setSettings({ 'codecite.localOnly': true });
    await (await chat.ask('what does send do?')).getByText('localOnly forbids requests to ollama.com').waitFor();
    await editor.setSettings({ 'codecite.localOnly': null });
    await editor.runCommand('codecite.forgetConsent');
    await chat.button('Regenerate').click();
    await answerDialog('Cancel');
    await chat.finished();
    assert.equal(ollama.chats.length, sent);
    await editor.runCommand('notifications.clearAll');
  });

  it('keeps an API key out of settings and logs, and shows the cost', async () => {
    const key = 'sk-only-in-secret-storage';
    await use('openai', openAi.url, 'gpt-test');
    await editor.setSettings({ 'codecite.chat.prices': { 'gpt-test': { input: 100, output: 500 } } });
    openAi.reply(({ headers }) => (headers.authorization === `Bearer ${key}` ? 'With a key [1].' : { status: 401 }));
    await chat.ask(QUESTION);
    await chat.button('Set API Key').click();
    await chat.enter(/API key for 127.0.0.1/, key);
    await chat.turn.getByText('With a key').waitFor();
    await chat.button('Details').click();
    await chat.turn.getByText('$0.02', { exact: true }).waitFor();

    const data = path.join(editor.home, 'data');
    const files = fs.readdirSync(data, { recursive: true }).filter((file) => /\.(json|log)$/.test(String(file)));
    assert.ok(files.some((file) => String(file).endsWith('Codecite.log')));
    assert.deepEqual(
      files.filter((file) => fs.readFileSync(path.join(data, String(file))).includes(key)),
      [],
    );
  });

  it('lists the models of an OpenAI-compatible server', async () => {
    await use('openai', openAi.url, 'gone');
    await chat.button('Choose Model: gone').click();
    await chat.row('OpenAI-compatible').click();
    await chat.row('Current server').click();
    await chat.row('gpt-test').click();
    await chat.button('Choose Model: gpt-test').waitFor();
  });

  it("asks for Anthropic's key in the picker, and falls back when its model fails", async () => {
    const anthropic = await fakeAnthropic(['claude-a', 'claude-b'], 'sk-ant-test');
    await use('anthropic', anthropic.url);
    await editor.palette('Codecite: Choose Model');
    await chat.row('With your API key').click();
    await chat.enter(/API key for 127.0.0.1/, 'sk-ant-test');
    await chat.row('claude-b').click();
    await chat.button('Choose Model: claude-b').waitFor();
    const fallback = { provider: 'ollama', url: ollama.url, model: 'small:1b' };
    await editor.setSettings({ 'codecite.chat.fallbackModels': [fallback] });
    anthropic.reply({ status: 400 });
    ollama.reply('From the fallback [1].');
    assert.match(await (await chat.ask('who is a Client?')).innerText(), /From the fallback[^]*Fell back to small:1b/);
    assert.equal(anthropic.chats[0].body.model, 'claude-b');
    await editor.setSettings({ 'codecite.chat.fallbackModels': null, 'codecite.chat.provider': 'none' });
    await anthropic.close();
  });

  it('answers with a model of the editor, and cancels it on Stop', async () => {
    await offerEditorModel(editor);
    await editor.palette('Codecite: Choose Model');
    await chat.row('Models that other extensions provide').click();
    await chat.row('Echo').click();
    await chat.button(/^Choose Model: test\/echo/).waitFor();
    await chat.submit(QUESTION);
    await dialog().getByText('the model provider "test"').waitFor();
    await answerDialog('Allow');
    await chat.finished();
    assert.match(await chat.turn.innerText(), /Saw the code: true/);
    assert.doesNotMatch(await chat.turn.innerText(), /incomplete/);

    await chat.submit('explain redirects slowly');
    await chat.turn.getByText('Saw the code').waitFor();
    await chat.button('Stop').click();
    await until(() => editor.inHost(() => globalThis.cancelled));
  });
});
