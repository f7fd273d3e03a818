import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { fakeOllama } from '../support/fake-ollama';
import { LAYERED } from '../support/layered-project';
import { panelOf } from './chat-panel';
import { until, type Editor } from './harness';
import { askingOllama, sharedEditor } from './shared-editor';
import { editorState, highlightedLines, write } from './workbench';

describe('the map and flows', function () {
  const open = sharedEditor(this);
  let ollama, editor: Editor;

  before(async () => {
    ollama = await fakeOllama();
    editor = await open({ files: LAYERED, settings: askingOllama(ollama) });
  });
  after(() => ollama?.close());
  afterEach(() => editor.runCommand('workbench.action.closeAllEditors'));

  const button = (name: string | RegExp) => editor.tab.getByRole('button', { name }).first();
  const press = (key: string) => editor.page.keyboard.press(key);
  const hasFocus = (selector: string) => editor.tab.locator(`${selector}:focus`).waitFor();
  const shows = (place: string) =>
    until(async () => {
      const files = await editor.inHost((vscode) =>
        vscode.window.visibleTextEditors.map(({ document }) => vscode.workspace.asRelativePath(document.uri)),
      );
      assert.equal(`${files}:${await highlightedLines(editor)}`, place);
      return true;
    });

  async function showMap() {
    await editor.runCommand('codecite.showMap');
    await editor.tab.locator('.box').first().waitFor();
    return editor.tab;
  }

  async function putCursor(file: string, line: number, column: number) {
    await editor.openFile(file);
    await editor.inHost(
      ({ window, Selection }, line, column) =>
        void (window.activeTextEditor.selection = new Selection(line - 1, column, line - 1, column)),
      line,
      column,
    );
  }

  it('opens the line of a box and of an arrow, and goes down and up by keyboard', async () => {
    const map = await showMap();
    assert.deepEqual((await editorState(editor)).tabs, [['Project Map']]);
    assert.equal(await map.locator('.box').count(), 6);
    await button(/^orders\/: Checkout/)
      .locator('.label')
      .click();
    await shows('shop/orders/checkout.py:5');
    assert.match(await map.locator('.part-details').innerText(), /paid order[^]*docs\/orders.md[^]*test_orders.py/);
    await button('orders/ uses billing/').locator('.head').click();
    await shows('shop/orders/checkout.py:9');
    assert.deepEqual(await panelOf({ ...editor, webview: editor.tab }).accessibilityFaults(), []);

    await button(/^orders\/: Checkout/).focus();
    await press('+');
    await button(/^cart.py/).waitFor();
    await hasFocus('.box');
    await press('ArrowDown');
    await press('Enter');
    await shows('shop/orders/cart.py:1');
    await press('Backspace');
    await button(/^storage\//).waitFor();
    assert.equal(ollama.chats.length, 0);
  });

  it('summarizes until it is stopped, marks what is stale, and exports', async () => {
    const map = await showMap();
    ollama.reply('It is `save` that stores a row [1].', { text: 'Half', end: 'hang' });
    await button('Summarize').click();
    const hanging = await ollama.chat(2);
    await map.getByText(/Summarizing .* \(2 of 7\)/).waitFor();
    await button('Stop').click();
    await hanging.closed;
    await button(/^storage\/:/).focus();
    await button(/rows.py:\d+ ✓/).click();
    await shows('shop/storage/rows.py:1');

    write(editor, 'shop/storage/files.py', 'def write(path):\n    return str(path)\n');
    await map.getByText('Stale').waitFor();
    const file = path.join(editor.home, 'project-map.md');
    await button('Export').click();
    await until(async () => (await editor.page.locator('.quick-input-box input').inputValue()) === file);
    await press('Enter');
    await until(() => fs.existsSync(file) && fs.statSync(file).size > 0);
    assert.match(fs.readFileSync(file, 'utf8'), /```mermaid[^]*stores a row \(shop\/storage\/rows.py:1\).*has changed/);
  });

  it('steps through the flow from the cursor, and through what a symbol affects', async () => {
    const steps = () => editor.tab.locator('.step-name').allInnerTexts();
    await putCursor('shop/web/routes.py', 4, 5);
    await editor.runCommand('codecite.showFlow');
    await hasFocus('.flow li');
    assert.deepEqual(
      (await steps()).filter((name) => /buy|place|charge/.test(name)),
      ['buy', 'Checkout.place', 'charge'],
    );
    assert.match(await editor.tab.locator('.flow .possible').first().innerText(), /refund\s+possible/);
    await press('End');
    await shows('shop/web/routes.py:7');
    await press('ArrowLeft');
    await shows('shop/web/routes.py:4');

    await putCursor('shop/billing/cards.py', 4, 5);
    await editor.runCommand('codecite.showImpact');
    await editor.tab.getByText('What a change to save reaches').waitFor();
    await editor.tab.getByRole('treeitem', { name: /^Checkout.record/ }).click();
    await until(async () => (await highlightedLines(editor)).includes(13));
  });

  describe('in an answer', () => {
    const fenced = (source: string) => `\`\`\`mermaid\n${source}\n\`\`\``;
    let chat: ReturnType<typeof panelOf>;
    beforeEach(async () => {
      chat = panelOf(editor);
      await editor.openSidebar();
      await chat.newChat();
    });

    it('shows the flow, which the keyboard steps through', async () => {
      ollama.reply('It charges the total [1].');
      const turn = await chat.ask('How does Checkout.place work?');
      await turn.getByRole('treeitem', { name: /^charge/ }).click();
      await shows('shop/orders/checkout.py:9');
      await press('ArrowDown');
      await shows('shop/billing/cards.py:4');
    });

    it('draws Mermaid without links, loads or broken rules, and shows the source of a broken diagram', async () => {
      const body = editor.webview.locator('body');
      const loaded = () =>
        body.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name.split('/').at(-1)));
      await body.evaluate(() => {
        globalThis.violations = [];
        document.addEventListener('securitypolicyviolation', (event) =>
          globalThis.violations.push(event.violatedDirective),
        );
      });
      const before = await loaded();
      const diagrams = [
        `flowchart TD\n subgraph Web\n A["<img src='${ollama.url}/a.png'> List<T>"] -->|buy()| B[place(items)]\n end\n click A "${ollama.url}/page"`,
        'sequenceDiagram\n buy->>Checkout: place\n alt paid\n Checkout-->>buy: done\n end',
        'classDiagram\n Gateway <|-- Bank\n Bank : +refund(amount)',
        'stateDiagram-v2\n [*] --> Open\n Open --> Paid: charge',
        'erDiagram\n ORDER ||--o{ ITEM : holds',
        'mindmap\n  root((Shop))\n    Orders\n    Billing',
        'flowchart TD\n A --> [',
      ];
      ollama.reply({ text: [diagrams.map(fenced).join('\n\n')] });
      const turn = await chat.ask('Draw the checkout');
      await until(async () => (await turn.locator('.picture svg').count()) === 6);
      const texts = await turn.locator('.picture').allTextContents();
      [/<img ?src=.*List<T>.*place\(items\)/, /paid/, /refund/, /charge/, /holds/, /Billing/].forEach((words, at) =>
        assert.match(texts[at], words),
      );
      await turn.locator('figure', { hasText: 'cannot be drawn' }).getByText('A --> [').waitFor();
      assert.equal(await turn.locator('.picture').locator('a, img, image, [href]').count(), 0);
      assert.deepEqual(
        (await loaded()).slice(before.length).filter((name) => !name.endsWith('.ttf')),
        ['mermaid.js'],
      );
      assert.deepEqual(await body.evaluate(() => globalThis.violations), []);
      await editor.screenshot('mermaid');
    });
  });
});
