import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fakeOllama } from '../support/fake-ollama';
import { cite, gate, panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { sharedEditor } from './shared-editor';
import { foundIn, resultRows, toast } from './workbench';

const MARKUP = '<img src=x onerror=globalThis.hacked=1>';
const FILES = {
  ...PROJECT,
  [`docs/${MARKUP}.md`]: `# Quokka\n\nThe quokka page. ${MARKUP} <script>globalThis.hacked = 1</script>\n`,
  '.env': 'TOKEN=very-secret\n',
};

const richReply = ({ prompt }) => {
  const [redirects, transport] = [cite(prompt, 'src/redirects.ts'), cite(prompt, 'src/transport.ts')];
  return {
    reasoning: 'The loop in redirects.ts looks like the place.',
    text: [
      `Redirects are followed in \`followRedirects\` ${redirects}, one request at a time ${transport}.\n\n`,
      `- It gives up with "Too many redirects" ${redirects}.\n- Each hop goes through \`retryPolicy\` ${transport} [99].\n\n`,
      '```ts\nconst response = await send(request); // $1\n```\n',
    ],
  };
};

describe('the chat panel', function () {
  const open = sharedEditor(this);
  let ollama, editor: Editor, chat: ReturnType<typeof panelOf>;

  before(async () => {
    ollama = await fakeOllama();
    editor = await open({
      files: FILES,
      indexed: 5,
      settings: { 'codecite.chat.provider': 'auto', 'codecite.chat.url': ollama.url },
    });
    chat = panelOf(editor);
    await editor.page.locator('.activitybar').getByRole('tab', { name: 'Codecite' }).click();
    await chat.input.waitFor();
  });
  after(() => ollama?.close());
  beforeEach(() => chat.newChat());

  it('opens on the state of the index and the model, and on questions drawn from the workspace', async () => {
    await editor.webview.getByText('Index ready: 5 files').waitFor();
    await editor.webview.getByText('qwen2.5-coder:7b, on this machine').waitFor();
    await chat.button(/How does (followRedirects|send) work/).waitFor();
    await editor.screenshot('chat-empty');
    assert.deepEqual(await chat.accessibilityFaults(), []);
    ollama.reply('It is an HTTP client [1].');
    await chat.button('What does this project do?').click();
    await chat.turn.getByText('It is an HTTP client').waitFor();
  });

  it('shows sources first, streams the answer, and opens a citation at its lines', async () => {
    const [first, rest] = [gate(), gate()];
    ollama.reply(({ prompt }) => ({
      text: [
        first.opened,
        'That is **done** in ',
        rest.opened,
        `\`followRedirects\` ${cite(prompt, 'src/redirects.ts')}.`,
      ],
    }));
    await chat.submit('where are redirects followed?');
    await chat.turn.locator('.sources li', { hasText: 'redirects.ts' }).waitFor();
    first.open();
    await chat.turn.locator('strong', { hasText: 'done' }).waitFor();
    assert.equal(await chat.turn.locator('.sources').count(), 0, 'the sources fold away');
    rest.open();
    await chat.finished();

    const chip = chat.button(/^Source \d: src\/redirects.ts, line 6, names found$/);
    assert.equal(await chip.locator('[data-place=":6"]').innerText(), 'redirects.ts');
    await chip.hover();
    await editor.webview.getByRole('tooltip').getByText('export async function followRedirects').waitFor();
    await chip.click();
    await chat.shown('src/redirects.ts', 6, 6);
  });

  it('finds cited lines again after an edit, and says when they are gone', async () => {
    ollama.reply(({ prompt }) => `See \`Client\` ${cite(prompt, 'src/client.ts')}.`);
    await chat.ask('what is the Client class?');
    const file = path.join(editor.folder, 'src/client.ts');
    fs.writeFileSync(file, `// One.\n// Two.\n${PROJECT['src/client.ts']}`);
    await chat.button(/^Source \d: src\/client.ts, line 3/).click();
    await chat.shown('src/client.ts', 5, 5);
    fs.writeFileSync(file, 'export const nothing = 0;\n');
    await chat.button(/^Source \d: src\/client.ts, line 3/).click();
    await toast(editor, 'is gone: the file has changed').waitFor();
    fs.writeFileSync(file, PROJECT['src/client.ts']);
    await editor.runCommand('notifications.clearAll');
  });

  it('finds a cited file under its new name', async () => {
    const [before, after] = ['src/transport.ts', 'src/wire.ts'].map((file) => path.join(editor.folder, file));
    ollama.reply(({ prompt }) => `See \`fetch\` ${cite(prompt, 'src/transport.ts')}.`);
    await chat.ask('what goes over the wire?');
    fs.renameSync(before, after);
    await foundIn(editor, 'manual', ['src/wire.ts']);
    await chat.button(/^Source \d: src\/transport.ts/).click();
    await toast(editor, 'deleted, renamed').getByRole('button', { name: 'Find Similar Code' }).click();
    await resultRows(editor).first().getByText('src/wire.ts').waitFor();
    fs.renameSync(after, before);
    await foundIn(editor, 'manual', ['src/transport.ts']);
  });

  it('says what the code has instead, and has the model judge what the rules could not', async () => {
    ollama.reply(({ prompt }) => {
      const redirects = cite(prompt, 'src/redirects.ts');
      return `\`followRedirects\` calls \`send\` ${redirects}. \`MAX_REDIRECTS\` is 30 ${redirects}. It stops at a response without a target ${redirects}. It waits between hops ${redirects}.`;
    });
    const turn = await chat.ask('how many redirects does followRedirects follow?');
    await chat.button(/lines? 7\b.*, contradicted$/).waitFor();
    await turn.locator('.check-legend').getByText('export const MAX_REDIRECTS = 20;').waitFor();
    assert.equal(await turn.locator('.notice').count(), 0, 'the summary says it once');
    await chat.button(/line 8, confirmed$/).click();
    await chat.shown('src/redirects.ts', 8, 8);

    const judged = gate();
    ollama.reply(
      { text: [judged.opened, 'LINE: if (!response.location) return response;\nVERDICT: supported'] },
      'LINE: none\nVERDICT: not shown',
    );
    await chat.button('Check Claims').click();
    await turn.getByText('Checking claim 1 of 2').waitFor();
    judged.open();
    await chat.button(/line 9, supported, says the model$/).waitFor();
    await chat.button('2 of 4 citations failed the check').waitFor();
    assert.equal(await turn.getByRole('button', { name: 'Check Claims' }).count(), 0);
    await editor.screenshot('chat-claims');
    await chat.button(/contradicted$/).hover();
    await editor.webview.getByRole('tooltip').getByText('is not').waitFor();
    await editor.screenshot('chat-claims-preview');
  });

  it('shows each check by more than colour, and passes axe in every theme at 260 px', async () => {
    ollama.reply(richReply);
    const turn = await chat.ask('how does followRedirects send a request?');
    await chat
      .button(/name not found$/)
      .locator('.codicon-warning')
      .waitFor();
    await chat
      .button(/confirmed$/)
      .locator('.codicon-check')
      .waitFor();
    await chat
      .button(/names found$/)
      .locator('.codicon-circle-small-filled')
      .waitFor();
    await chat.button(/not checked$/).waitFor();
    await chat.button('2 of 5 citations failed the check').waitFor();
    assert.match(await turn.locator('mark').textContent(), /^retryPolicy/);
    assert.equal(await turn.locator('.chip.invalid').evaluate(({ tagName }) => tagName), 'SPAN');
    assert.equal(await turn.getByText('looks like the place').count(), 0, 'reasoning is folded');

    await editor.setSidebarWidth(260);

    for (const fold of [/sources in/, 'Reasoning', 'Details', /^What was sent/]) {
      await chat.button(fold).click();
    }
    await turn.getByText('looks like the place').waitFor();
    await turn.getByText('It does not prove').waitFor();
    assert.match(await turn.locator('.details').innerText(), /100 in, 20 out[^]*search\s+[\d.]+ m?s[^]*<source id/i);
    for (const [theme, kind] of [
      ['light', 'light'],
      ['high-contrast', 'high-contrast'],
      ['dark', 'dark'],
    ] as const) {
      await editor.setTheme(theme);
      await editor.webview.locator(`body.vscode-${kind}`).waitFor();
      await editor.screenshot(`chat-${theme}`);
      assert.deepEqual(await chat.accessibilityFaults(), [], theme);
    }
    assert.equal(await editor.webview.locator('.turns').evaluate((box) => box.scrollWidth - box.clientWidth), 0);
  });

  it('highlights code, copies it and inserts it at the cursor', async () => {
    const code = 'const response = await send(request); // $1';
    ollama.reply(richReply);
    const turn = await chat.ask('how is a request sent?');
    await turn.locator('.code-block .hljs-keyword', { hasText: 'await' }).waitFor();
    await editor.runCommand('workbench.action.files.newUntitledFile');
    await chat.button('Copy').click();
    await until(async () => (await editor.inHost((vscode) => vscode.env.clipboard.readText())) === code);
    await chat.button('Insert at Cursor').click();
    await until(
      async () => (await editor.inHost((vscode) => vscode.window.activeTextEditor.document.getText())) === code,
    );
    await editor.runCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('shows code without the indentation that all its lines share', async () => {
    ollama.reply('```ts\n        if (done) {\n          stop();\n        }\n```');
    const turn = await chat.ask('when does it stop?');
    assert.equal(await turn.locator('.code-block pre').textContent(), 'if (done) {\n  stop();\n}');
  });

  it('colours code that starts inside a docstring', async () => {
    ollama.reply('```py\nif it is not one.\n"""\nreturn key\n```');
    const turn = await chat.ask('what does the client return?');
    assert.deepEqual(await turn.locator('.hljs-keyword').allInnerTexts(), ['return']);
    assert.equal(await turn.locator('.code-block pre').textContent(), 'if it is not one.\n"""\nreturn key');
  });

  it('keeps the scroll position, the selection, the draft and the answer while it streams and is hidden', async () => {
    const [more, last] = [gate(), gate()];
    ollama.reply({
      text: [
        Array.from({ length: 50 }, (_, n) => `Paragraph ${n}`).join('\n\n'),
        more.opened,
        ' goes on',
        last.opened,
        ' to the end [1].',
      ],
    });
    await chat.submit('tell me all about redirects');
    const scroller = editor.webview.locator('.turns');
    await chat.turn.getByText('Paragraph 49').waitFor();
    assert.ok((await scroller.evaluate((box) => box.scrollTop)) > 500, 'it follows the answer');
    await chat.input.fill('a\ndraft\nthat\nmakes\nthe\ninput\ngrow');
    await until(() => scroller.evaluate((box) => box.scrollHeight - box.scrollTop - box.clientHeight < 2));
    await chat.input.fill('a draft');
    await chat.turn
      .getByText('Paragraph 49')
      .evaluate(({ firstChild }) => getSelection().setBaseAndExtent(firstChild, 0, firstChild, 9));
    await scroller.evaluate((box) => box.scrollTo(0, 100));
    more.open();
    await chat.turn.getByText('Paragraph 49 goes on').waitFor();
    assert.deepEqual(await scroller.evaluate((box) => [box.scrollTop, String(getSelection())]), [100, 'Paragraph']);

    await editor.runCommand('workbench.view.explorer');
    last.open();
    await editor.openSidebar();
    await chat.turn.getByText('goes on to the end').waitFor();
    assert.equal(await chat.input.inputValue(), 'a draft');
  });

  it('ends the request on Stop and keeps what was written', async () => {
    ollama.reply({ text: 'So far so good', end: 'hang' });
    await chat.submit('what limits redirects?');
    await chat.turn.getByText('So far so good').waitFor();
    await chat.button('Stop').click();
    await ollama.chats.at(-1).closed;
    await chat.finished();
    assert.match(await chat.turn.innerText(), /what limits redirects[^]*So far so good[^]*Stopped[^]*incomplete/);
  });

  it('keeps a reply that breaks off, and tries again on request', async () => {
    ollama.reply({ text: 'Half of it', end: 'reset' }, 'All of it [1].');
    assert.match(await (await chat.ask('what is a hop?')).innerText(), /what is a hop[^]*Half of it[^]*incomplete/);
    await chat.button('Try Again').click();
    await chat.turn.getByText('All of it').waitFor();
    assert.equal(await chat.turns.count(), 1);
  });

  it('works by keyboard: an empty question, Shift+Enter, Up, Escape and a citation', async () => {
    const { keyboard } = editor.page;
    await chat.input.fill('');
    await keyboard.press('Enter');
    await editor.webview.getByRole('alert').getByText('Type a question first.').waitFor();
    ollama.reply(({ prompt }) => ({ text: `See \`send\` ${cite(prompt, 'src/transport.ts')}.`, end: 'hang' }));
    await keyboard.type('what does');
    await keyboard.press('Shift+Enter');
    await keyboard.type('send do?');
    await keyboard.press('Enter');
    await chat.turn.locator('.markdown .chip').waitFor();
    await keyboard.press('Escape');
    await editor.webview.getByRole('status').getByText('The answer is incomplete.').waitFor();

    await keyboard.press('ArrowUp');
    assert.equal(await chat.input.inputValue(), 'what does\nsend do?');
    await keyboard.press('ArrowDown');
    assert.equal(await chat.input.inputValue(), '');
    await until(async () => {
      await keyboard.press('Shift+Tab');
      return chat.turn.locator('.markdown .chip:focus').count();
    });
    await editor.webview.getByRole('tooltip').waitFor();
    await keyboard.press('Enter');
    await chat.shown('src/transport.ts', 11, 11);
  });

  it('attaches @-mentions and the active file, and sends unsaved edits', async () => {
    await editor.openFile('src/client.ts');
    await editor.inHost((vscode) =>
      vscode.window.activeTextEditor.edit((edit) => edit.insert(new vscode.Position(0, 0), '// not saved yet\n')),
    );
    await chat.button(/^Attach client.ts/).click();
    await chat.input.pressSequentially('Compare with @transp');
    await editor.webview.getByRole('option', { name: /transport.ts/, selected: true }).waitFor();
    assert.deepEqual(await chat.accessibilityFaults(), []);
    await editor.screenshot('chat-mentions');
    await chat.input.press('Tab');
    await chat.button('Remove transport.ts').waitFor();
    ollama.reply('Compared [1].');
    await chat.input.press('Enter');
    await chat.turn.getByText('Compared').waitFor();
    assert.match(ollama.chats.at(-1).prompt, /not saved yet[^]*Sends one request[^]*Compare with @transport.ts/);
    await editor.runCommand('workbench.action.revertAndCloseActiveEditor');
  });

  it('explains a selection, but not one in a secret file', async () => {
    const select = (from, to) =>
      editor.inHost(
        (vscode, from, to) => void (vscode.window.activeTextEditor.selection = new vscode.Selection(from, 0, to, 0)),
        from,
        to,
      );
    const sent = ollama.chats.length;
    await editor.openFile('.env');
    await select(0, 1);
    await editor.runCommand('codecite.explainSelection');
    await toast(editor, 'Only indexed files').waitFor();
    await editor.openFile('src/redirects.ts');
    await select(6, 11);
    await editor.runCommand('codecite.explainSelection');
    await chat.turn.locator('.attachment', { hasText: 'redirects.ts:7–11' }).waitFor();
    assert.match((await ollama.chat(sent + 1)).prompt, /id="\[1\]" path="src\/redirects.ts" lines="7-11"/);
    await editor.runCommand('notifications.clearAll');
    await editor.runCommand('workbench.action.closeAllEditors');
  });

  it('regenerates past the cache, and edits a question in place', async () => {
    ollama.reply('First [1].', 'Second [1].', 'Third [1].');
    await chat.ask('what is MAX_REDIRECTS?');
    await chat.newChat();
    assert.match(await (await chat.ask('what is MAX_REDIRECTS?')).innerText(), /First[^]*cached/);
    await chat.button('Regenerate').click();
    await chat.turn.getByText('Second').waitFor();
    await chat.input.fill('unsent');
    await chat.button('Edit Question').click();
    await until(async () => (await chat.input.inputValue()) === 'what is MAX_REDIRECTS?');
    await chat.input.fill('who uses MAX_REDIRECTS?');
    await chat.input.press('Enter');
    await chat.turn.getByText('Third').waitFor();
    assert.deepEqual(await chat.turns.locator('h2').allInnerTexts(), ['who uses MAX_REDIRECTS?']);
    assert.equal(await chat.input.inputValue(), 'unsent');
  });

  it('shows hostile replies, files and file names as text, and loads nothing', async () => {
    const beacon = `${ollama.url}/beacon`;
    ollama.reply({
      reasoning: MARKUP,
      text: [
        `${MARKUP} <script>globalThis.hacked = 1</script> <iframe src="${beacon}"></iframe> ![leak](${beacon}) [1]\n\n`,
        `[run](command:workbench.action.closeSidebar) [js](javascript:globalThis.hacked=1) [file](file:///etc/passwd)\n\n`,
        `[the docs](${beacon}?q=1)\n\n\`\`\`html" onload="x\n${MARKUP}\n\`\`\`\n\n\`\`\`html\n${MARKUP}\n\`\`\``,
      ],
    });
    const turn = await chat.ask(`quokka page ${MARKUP}`);
    await chat.button(/sources? in/).click();
    await chat.button('Reasoning').click();
    await turn.locator('.sources .path', { hasText: MARKUP }).waitFor();
    await turn.locator('.sources li', { hasText: MARKUP }).getByRole('button').hover();
    await editor.webview.getByRole('tooltip').getByText('<script>').first().waitFor();

    const body = editor.webview.locator('body');
    assert.equal(await body.locator('img, script, iframe, [onerror], [onload]').count(), 0);
    const links = await body.locator('a').evaluateAll((links) => links.map(({ href, text }) => [href, text]));
    assert.deepEqual(links, [[`${beacon}?q=1`, `${beacon}?q=1`]]);
    // Were markup ever to get through, the policy would stop it.
    const blocked = await body.evaluate(
      (body, beacon) =>
        new Promise((resolve) => {
          const seen = new Set();
          body.ownerDocument.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
            if (seen.add(effectiveDirective).size === 2) resolve([...seen].sort());
          });
          document.createElement('div').innerHTML = `<img src="${beacon}" onerror="globalThis.hacked = 1">`;
        }),
      beacon,
    );
    assert.deepEqual(blocked, ['img-src', 'script-src-attr']);
    assert.equal(await body.evaluate(() => globalThis.hacked), undefined);
    assert.ok(!ollama.requests.some(({ path }) => path.includes('beacon')));
  });

  it('shows the steps of a deep answer', async () => {
    ollama.reply('It loops [1].');
    await editor.webview.getByRole('switch', { name: 'Deep' }).click();
    const turn = await chat.ask('how does a get reach the wire?');
    await editor.webview.getByRole('switch', { name: 'Deep', checked: true }).click();
    await chat.button(/^Deep: \d+ steps?$/).click();
    await turn.locator('.steps li').first().waitFor();
  });

  it('shows what the model advised to search for', async () => {
    ollama.advise('SEARCH: followRedirects');
    ollama.reply('In einer Schleife [1].');
    const turn = await chat.ask('Was passiert, wenn eine Seite umgezogen ist?');
    ollama.advise('SEARCH: none');
    await chat.button(/^Searched again$/).click();
    await turn.locator('.steps li', { hasText: 'searched for "followRedirects"' }).waitFor();
    await editor.screenshot('search-advice');
  });

  it('says when nothing fits, and when an answer cites nothing', async () => {
    ollama.reply('The sources do not say.');
    const turn = await chat.ask('how is the payroll tax of a client computed in Norway?');
    assert.match(await turn.innerText(), /The sources do not say[^]*cites no source/);
    assert.match(await turn.innerText(), /Nothing in the project fits/);
  });
});
