import assert from 'node:assert/strict';
import { fakeOllama } from '../support/fake-ollama';
import { BILLING, configFile, PAYROLL, startServer, tokenFor } from '../support/team-server';
import { makeFolder } from '../support/workspace';
import { cite, panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { sharedEditor } from './shared-editor';
import { foundIn, highlightedLines, toast } from './workbench';

describe('the editor with a team server', function () {
  const open = sharedEditor(this);
  let ollama, server, editor: Editor, chat: ReturnType<typeof panelOf>;

  before(async () => {
    const repositories = Object.entries({ billing: BILLING, payroll: PAYROLL }).map(([name, files]) => ({
      name,
      source: makeFolder(files),
    }));
    [ollama, server] = await Promise.all([
      fakeOllama(),
      startServer(configFile({ repositories, tokens: [tokenFor('all-token', '*')] })),
    ]);
    const settings = { 'codecite.chat.provider': 'auto', 'codecite.chat.url': ollama.url };
    editor = await open({ files: PROJECT, indexed: 4, settings });
    chat = panelOf(editor);
    await server.ready();
  });
  after(() => Promise.all([ollama?.close(), server?.stop()]));

  it('connects once, and then searches the repositories beside the workspace', async () => {
    const connecting = editor.runCommand('codecite.connectTeam');
    await chat.enter("The team server's address", server.url);
    await chat.enter(/^Token for/, 'all-token');
    await chat.row('payroll').waitFor();
    await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await connecting;
    await toast(editor, 'Search and chat now also ask').waitFor();
    await foundIn(editor, 'confidential_bonus', ['team:payroll/salary.py']);
  });

  it('opens a remote citation at its lines, read-only', async () => {
    ollama.reply(({ prompt }) => ({
      text: `\`addTax\` calls \`roundCents\` ${cite(prompt, 'team:billing/src/tax.ts')}.`,
    }));
    await editor.page.locator('.activitybar').getByRole('tab', { name: 'Codecite' }).click();
    await chat.input.waitFor();
    await chat.newChat();
    const turn = await chat.ask('How is tax added to an invoice total?');
    await turn.locator('.chip').first().click();
    await until(async () => (await highlightedLines(editor)).includes(5));
    await editor.page.locator('.part.editor .view-line', { hasText: 'import' }).click();
    await editor.page.keyboard.type('x');
    await editor.page.getByText('Cannot edit in read-only editor').first().waitFor();
    await editor.screenshot('team-citation');
    const shown = await editor.inHost(({ window }) => {
      const { document } = window.activeTextEditor;
      return [document.uri.path, document.languageId, document.getText()];
    });
    assert.deepEqual(shown, ['/billing/src/tax.ts', 'typescript', BILLING['src/tax.ts'].trimEnd()]);
  });

  it('answers locally, and says so, when the server is down', async () => {
    await server.stop();
    await chat.newChat();
    const turn = await chat.ask('Where are redirects followed?');
    await turn.getByText(/could not be reached.*Only local files were searched/).waitFor();
  });
});
