import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fakeOllama } from '../support/fake-ollama';
import { cite, gate, panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { askingOllama, sharedEditor } from './shared-editor';
import { highlightedLines } from './workbench';

const FILE = 'src/redirects.ts';
const QUESTION = 'where are redirects followed?';
const cell = (source) => ({ cell_type: 'code', metadata: {}, outputs: [], source });
const NOTEBOOK = JSON.stringify({ nbformat: 4, metadata: {}, cells: [cell('x = 1'), cell('platypus = 2')] });

describe('what the chat must not lose', function () {
  const open = sharedEditor(this);
  let ollama, editor: Editor, chat: ReturnType<typeof panelOf>;

  before(async () => {
    ollama = await fakeOllama();
    editor = await open({ files: { ...PROJECT, 'notes.ipynb': NOTEBOOK }, settings: askingOllama(ollama) });
    chat = panelOf(editor);
  });
  after(() => ollama?.close());
  beforeEach(() => chat.newChat());

  describe('code', () => {
    const chip = () => chat.turn.locator('.markdown .chip').first();
    const text = () => editor.inHost((vscode) => vscode.window.activeTextEditor.document.getText());
    const textIs = (expected) => until(async () => (assert.equal(await text(), expected), true));
    const selectUpToTheConstant = () =>
      editor.inHost(({ window: { activeTextEditor: active }, Position, Selection }) => {
        active.selection = new Selection(new Position(0, 0), active.document.lineAt(2).range.end);
      });
    async function typesIntoChat() {
      await editor.page.keyboard.type('and then?');
      assert.equal(await chat.input.inputValue(), 'and then?');
      await chat.input.fill('');
    }
    beforeEach(() =>
      ollama.reply(
        ({ prompt }) => `It throws "Too many redirects" ${cite(prompt, FILE)}.\n\n\`\`\`ts\nlog(); // new\n\`\`\``,
      ),
    );
    afterEach(() => editor.runCommand('workbench.action.revertAndCloseActiveEditor'));

    it('types a follow-up into the chat after a click on a citation or a source', async () => {
      await chat.ask(QUESTION);
      await chip().click();
      await chat.shown(FILE, 12, 12);
      await typesIntoChat();
      await editor.screenshot('chat-citation');

      await selectUpToTheConstant();
      await chat.button(/sources? in/).click();
      await chat.turn.locator('.sources li', { hasText: 'redirects.ts' }).getByRole('button').first().click();
      await chat.shown(FILE, 5, 13);
      await typesIntoChat();
      assert.equal(await text(), PROJECT[FILE]);

      await editor.page.locator('.part.editor .view-line', { hasText: 'hops++' }).click();
      await until(async () => (await highlightedLines(editor)).length === 0);
    });

    it('inserts above the cited line, and after a selection', async () => {
      await chat.ask(QUESTION);
      await chip().click();
      await chat.shown(FILE, 12, 12);
      await chat.button('Insert at Cursor').click();
      const once = PROJECT[FILE].replace('  throw', '  log(); // new\n  throw');
      await textIs(once);
      await selectUpToTheConstant();
      await chat.button('Insert at Cursor').click();
      await textIs(once.replace('= 20;', '= 20;log(); // new'));
    });

    it('keeps the focus from a notebook, where a key can delete a cell', async () => {
      ollama.reply(({ prompt }) => `See \`platypus\` ${cite(prompt, 'cell="2"')}.`);
      await chat.ask('what is platypus?');
      await chip().click();
      await editor.page.locator('.notebook-editor .view-line', { hasText: 'platypus' }).waitFor();
      await typesIntoChat();
    });
  });

  describe('a good answer', () => {
    const kept = () => chat.turn.locator('.notice', { hasText: 'The earlier answer is kept' });
    /** The answers in the stored chat that was changed last. */
    function saved() {
      const storage = path.join(editor.home, 'data/User');
      const chats = fs
        .readdirSync(storage, { recursive: true, encoding: 'utf8' })
        .filter((file) => /codecite\.codecite.*\/[\da-f-]{36}\.json$/.test(file))
        .map((file) => JSON.parse(fs.readFileSync(path.join(storage, file), 'utf8')));
      const [latest] = chats.sort((a, b) => b.updated.localeCompare(a.updated));
      return latest.turns.map(({ answer, rating }) => [answer.text.slice(0, 13), rating].join(' ').trim());
    }
    const savedAre = (...answers) => until(() => (assert.deepEqual(saved(), answers), true));
    async function whileDown(work: () => Promise<void>) {
      const stopped = await fakeOllama();
      await stopped.close();
      await editor.setSettings({ 'codecite.chat.url': stopped.url });
      await work().finally(() => editor.setSettings({ 'codecite.chat.url': ollama.url }));
    }
    beforeEach(async function () {
      ollama.reply('Good one [1].');
      await chat.ask(`${QUESTION} ${this.currentTest.title}`);
    });

    it('stays, with its rating, when Regenerate finds the server down, until Try Again succeeds', async () => {
      await chat.button('Helpful').click();
      await whileDown(async () => {
        await chat.button('Regenerate').click();
        await kept().getByText('ollama serve').waitFor();
        await kept().getByRole('button', { name: 'Choose Model' }).waitFor();
        await editor.screenshot('chat-kept');
      });
      assert.match(await chat.turn.locator('.markdown').innerText(), /^Good one/);
      assert.deepEqual(await chat.accessibilityFaults(), []);
      await savedAre('Good one [1]. up');
      ollama.reply('Next one [1].');
      await chat.button('Try Again').click();
      await savedAre('Next one [1].');
      await kept().waitFor({ state: 'detached' });
    });

    it('stays when the new one breaks off or is stopped, and on disk while it is written', async () => {
      ollama.reply({ text: 'Half', end: 'reset' });
      await chat.button('Regenerate').click();
      await kept().getByText('The new one was incomplete').waitFor();
      ollama.reply({ text: ['Slowly', gate().opened] });
      await chat.button('Try Again').click();
      await chat.turn.getByText('Slowly').waitFor();
      assert.deepEqual(saved(), ['Good one [1].']);
      await chat.button('Stop').click();
      await kept().getByText('stopped').waitFor();
      await chat.turn.getByText('Good one').waitFor();
      assert.deepEqual(saved(), ['Good one [1].']);
    });

    it('stays above an edited question that no model answers', async () => {
      await whileDown(async () => {
        await chat.button('Edit Question').click();
        await editor.webview.getByText('Editing a question').waitFor();
        await chat.input.fill('what does send do?');
        await chat.input.press('Enter');
        await chat.turns.nth(1).getByText('Quoted from your files').waitFor();
      });
      await chat.turns.first().getByText('Good one').waitFor();
      await until(() => saved().length === 2 && saved()[0] === 'Good one [1].');
    });
  });
});
