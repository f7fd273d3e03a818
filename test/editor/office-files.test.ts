import assert from 'node:assert/strict';
import { fixtures } from '../workspace/office-files';
import { panelOf } from './chat-panel';
import { until, type Editor } from './harness';
import { sharedEditor } from './shared-editor';
import { highlightedLines } from './workbench';

describe('office files in the chat', function () {
  const open = sharedEditor(this);
  let editor: Editor, chat: ReturnType<typeof panelOf>;

  before(async () => {
    editor = await open({
      files: fixtures('inventory.xlsx', 'roadmap.pptx'),
      indexed: 2,
      settings: { 'codecite.chat.provider': 'none' },
    });
    chat = panelOf(editor);
    await editor.page.locator('.activitybar').getByRole('tab', { name: 'Codecite' }).click();
    await chat.input.waitFor();
  });

  for (const [question, file, place, lines] of [
    ['Who is the owner of the domains?', 'inventory.xlsx', 'sheet Costs & fees, rows 1-3', [8, 11]],
    ['When does the platypus cluster move?', 'roadmap.pptx', 'slide 3', [5, 14]],
  ] as const) {
    it(`opens ${place} from its citation`, async () => {
      await chat.newChat();
      const turn = await chat.ask(question);
      await turn
        .getByRole('button', { name: `Source 1: ${file}, ${place}` })
        .first()
        .click();
      await editor.page.getByRole('tab', { name: `${file} (${place})` }).waitFor();
      await until(async () => (await highlightedLines(editor))[0] === lines[0]);
      assert.equal((await highlightedLines(editor)).at(-1), lines[1]);
      await editor.screenshot(`chat-${file}`);
    });
  }
});
