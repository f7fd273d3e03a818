import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { panelOf, PROJECT } from './chat-panel';
import { until, type Editor } from './harness';
import { KEYWORDS_ONLY, sharedEditor } from './shared-editor';

const [FIRST, SECOND] = ['where are redirects followed?', 'what does send do?'];

describe('saved chats', function () {
  const open = sharedEditor(this);
  let editor: Editor, chat: ReturnType<typeof panelOf>;

  const questions = () => chat.turns.locator('h2').allInnerTexts();
  const pressInHistory = async (title, name) => {
    await chat.row(title).hover();
    await chat.row(title).getByRole('button', { name }).click();
  };
  /** Completes the save dialog, and returns what was written. */
  const saved = async (name) => {
    const file = path.join(editor.home, name);
    const input = editor.page.locator('.quick-input-box input');
    await until(async () => /\.(md|json)$/.test(await input.inputValue()));
    await input.fill(file);
    await editor.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    return until(() => fs.readFileSync(file, 'utf8'));
  };

  before(async () => {
    editor = await open({ files: PROJECT, settings: KEYWORDS_ONLY });
    chat = panelOf(editor);
    await chat.newChat();
  });

  it('exports thumbs as an evaluation set', async () => {
    await chat.ask(FIRST);
    await chat.button('Helpful').click();
    await editor.webview.getByRole('button', { name: 'Helpful', exact: true, pressed: true }).waitFor();
    await editor.palette('Codecite: Export Feedback');
    const { queries } = JSON.parse(await saved('feedback.json'));
    assert.deepEqual(
      queries.map(({ query }) => query),
      [FIRST],
    );
    assert.ok(queries[0].files.includes('src/redirects.ts'));
  });

  it('loses no turn when an earlier question is edited', async () => {
    await chat.ask(SECOND);
    await chat.turns.first().getByRole('button', { name: 'Edit Question' }).click();
    await editor.webview.getByText('Editing a question').waitFor();
    await chat.input.fill('what is the Client?');
    await chat.input.press('Enter');
    await until(async () => String(await questions()) === 'what is the Client?');
    await editor.palette('Codecite: Chat History');
    await chat.row('what is the Client?').waitFor();
    await editor.page.keyboard.type('do? does');
    await chat.row('what is the Client?').waitFor({ state: 'hidden' });
    await chat.row(FIRST).getByText(SECOND).click();
    await until(async () => String(await questions()) === String([FIRST, SECOND]));
  });

  it('renames, exports and deletes chats', async () => {
    await editor.palette('Codecite: Chat History');
    await pressInHistory(FIRST, 'Rename');
    await chat.enter('Rename Chat', 'Redirect notes');
    await pressInHistory('what is the Client?', 'Delete');
    await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Delete' }).click();
    await chat.row('Redirect notes').waitFor();
    assert.equal(await chat.row('what is the Client?').count(), 0);
    await pressInHistory('Redirect notes', 'Export as Markdown');
    assert.match(await saved('notes.md'), /Redirect notes[^]*redirects followed[^]*src\/redirects.ts[^]*send do/);
  });

  it('still has the chat after a reload', async () => {
    await editor.reload();
    await editor.openSidebar();
    await until(async () => String(await questions()) === String([FIRST, SECOND]));
    await chat.turns.first().getByRole('button', { name: 'Helpful', exact: true, pressed: true }).waitFor();
  });
});
