import assert from 'node:assert/strict';
import fs from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { fakeOllama, type FakeOllama } from '../support/fake-ollama';
import { makeFolder } from '../support/workspace';
import { until, type Editor } from './harness';
import { askingOllama, sharedEditor } from './shared-editor';
import { callTool, editorState, highlightedLines, offerEditorModel, toast } from './workbench';

const KEY = `ghp_${'a1B2'.repeat(9)}`;

describe('agents in the editor', function () {
  const open = sharedEditor(this);
  let editor: Editor;
  let ollama: FakeOllama;

  before(async () => {
    ollama = await fakeOllama();
    editor = await open({
      files: {
        'session.py': `def resolve_redirects(response):\n    token = "${KEY}"\n    return response.next\n`,
        'client.py': 'def fetch(session):\n    return load(session)\n\ndef load(session):\n    pass\n',
        'users.csv': ['name,password', ...Array.from({ length: 900 }, (_, at) => `user${at},heron${at}`)].join('\n'),
      },
      settings: askingOllama(ollama),
    });
  });
  after(() => ollama?.close());

  it('gives a language model numbered passages, with keys masked', async () => {
    const text = await callTool(editor, 'where are redirects resolved?');
    assert.match(text, /session\.py:1-3\n1\tdef resolve_redirects/);
    assert.ok(!text.includes(KEY));
    assert.match(await callTool(editor, 'user890'), /^892\tuser890,\[MASKED\]$/m);
    await assert.rejects(callTool(editor, ' '), /Give a query/);
  });

  it('gives a language model callers, callees and traces', async () => {
    const row = /client\.py:2 fetch → load/;
    assert.match(await callTool(editor, { symbol: 'load' }, 'codecite_callers'), row);
    assert.match(await callTool(editor, { symbol: 'fetch' }, 'codecite_callees'), row);
    assert.match(await callTool(editor, { from: 'fetch', to: 'load' }, 'codecite_trace'), row);
    await assert.rejects(callTool(editor, { symbol: ' ' }, 'codecite_callers'), /Give a symbol/);
  });

  async function ask(query: string) {
    // The Chat view sends nothing without a model of its own, although the participant does not use it.
    await offerEditorModel(editor);
    await editor.runCommand('workbench.action.chat.open', { query, mode: 'ask', modelSelector: { vendor: 'test' } });
  }

  it('answers as @codecite, with citations that open and a history', async () => {
    ollama.reply('In `resolve_redirects` [1]. Also `made_up` [1]. ![x](https://x.test/x.png)', 'Nobody does [1].');
    await ask('@codecite where are redirects resolved?');
    const reply = editor.page.locator('.interactive-response').last();
    await reply.getByText('Not found in the cited sources: made_up').waitFor();
    assert.equal(await reply.locator('.rendered-markdown img').count(), 0);
    await reply.locator('a', { hasText: '[1]' }).first().click();
    await until(async () => (await highlightedLines(editor)).length > 0);
    assert.equal((await editorState(editor)).file, 'session.py');
    assert.equal(await editor.page.locator('.part.editor :focus').count(), 0);

    await ask('@codecite and who calls it?');
    await editor.page.locator('.interactive-response', { hasText: 'Nobody does' }).waitFor();
    assert.match(ollama.chats.at(-1).prompt, /where are redirects resolved/);
  });

  it('keeps a /deep answer in sight when its citations are revised in vain', async () => {
    ollama.reply('It reads `response.next` [1]. It calls `invented_name` [1].');
    await ask('@codecite /deep how does resolve_redirects go on?');
    const reply = editor.page.locator('.interactive-response:not(.chat-response-loading)', {
      hasText: 'invented_name',
    });
    await reply.getByText(/\d citations?/).waitFor();
    assert.match(await reply.innerText(), /Completed \d+ steps[^]*It reads response\.next/);
  });

  it("copies a command that another MCP client can run, on the editor's index", async () => {
    await editor.runCommand('codecite.copyMcpConfiguration');
    await toast(editor, 'Copied').waitFor();
    const { codecite } = JSON.parse(await editor.inHost((vscode) => vscode.env.clipboard.readText())).mcpServers;
    assert.equal(codecite.env.ELECTRON_RUN_AS_NODE, '1');
    const home = makeFolder();
    const client = new Client({ name: 'test', version: '1' });
    await client.connect(new StdioClientTransport({ ...codecite, env: { ...codecite.env, HOME: home } }));
    try {
      const { content } = await client.callTool({ name: 'definition', arguments: { name: 'resolve_redirects' } });
      assert.match(content[0].text, /session\.py:1-3/);
      assert.deepEqual(fs.readdirSync(home), [], 'it made an index of its own');
    } finally {
      await client.close();
    }
  });

  const mcpTools = () =>
    editor.inHost((vscode) => vscode.lm.tools.filter(({ name }) => /^mcp_codecite/.test(name)).length);

  it("offers its MCP server to the editor's agents", async () => {
    await until(async () => {
      await editor.runCommand('workbench.mcp.startServer', '*');
      return (await mcpTools()) === 9;
    });
  });

  it('gives agents nothing under localOnly', async () => {
    await editor.setSettings({ 'codecite.localOnly': true });
    await assert.rejects(callTool(editor, 'redirects'), /localOnly/);
    await until(async () => (await mcpTools()) === 0);
  });
});
