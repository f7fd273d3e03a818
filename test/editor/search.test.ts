import assert from 'node:assert/strict';
import { docx, paragraph, pdf } from '../workspace/document-files';
import { until, type Editor } from './harness';
import { sharedEditor } from './shared-editor';
import { editorState, highlightedLines, resultRows, search } from './workbench';

const cell = (source: string) => ({ cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null });

const FILES = {
  'src/session.py': [
    'class Session:',
    '    def resolve_redirects(self, response):',
    '        """Follow each redirect until the final response."""',
    '        while response.is_redirect:',
    '            response = self.send(response.location)',
    '        return response',
  ].join('\n'),
  'src/cart.py': 'def total_price(items):\n    return sum(item.price * item.quantity for item in items)\n',
  'src/invoice.py': 'def invoice_total(lines):\n    return sum(line.price * line.quantity for line in lines)\n',
  'tests/test_session.py': 'def redirect():\n    assert Session()\n',
  'docs/guide.md': '# Guide\n\n## Redirects\n\nA redirect is followed at most thirty times.\n',
  'web/<b>$(zap).txt': 'quokka $(alert) <img src=x>\n',
  'notes.txt': Array.from({ length: 300 }, (_, line) => `note ${line}`).join('\n'),
  'manual.pdf': pdf([[[700, 'The first page.']], [[700, 'The warranty covers a wombat.']]]),
  'terms.docx': docx(paragraph('Terms'), paragraph('A numbat may cancel.')),
  'study.ipynb': JSON.stringify({
    nbformat: 4,
    nbformat_minor: 2,
    metadata: { language_info: { name: 'python' } },
    cells: [cell('import os'), cell('platypus = 1')],
  }),
};

describe('search in the palette', function () {
  const open = sharedEditor(this);
  let editor: Editor;
  const input = () => editor.page.locator('.quick-input-widget input[type=text]');
  const press = (key: string) => editor.page.keyboard.press(key);
  const showing = (file: string) => until(async () => (await editorState(editor)).file === file);

  const select = (...range: [number, number, number, number]) =>
    editor.inHost((vscode, range) => {
      vscode.window.activeTextEditor.selection = new vscode.Selection(...range);
      vscode.window.activeTextEditor.revealRange(new vscode.Range(...range));
    }, range);

  before(async () => {
    editor = await open({ files: FILES });
  });
  afterEach(async () => {
    await editor.runCommand('workbench.action.closeQuickOpen');
    await editor.runCommand('workbench.action.closeAllEditors');
  });

  it('finds code from a question in another language, and from a misspelt word', async () => {
    const rows = await search(editor, '合計価格はどこで計算されますか？');
    await rows.first().filter({ hasText: 'total_price' }).waitFor();
    await editor.screenshot('search-translated');
    await (await search(editor, 'invoce')).first().filter({ hasText: 'invoice_total' }).waitFor();
    await editor.page.locator('.quick-input-title', { hasText: '"invoice" was searched for' }).waitFor();
  });

  it('opens by its key, finds as one types, and goes to the matching line', async () => {
    await editor.openFile('notes.txt');
    await editor.runCommand('workbench.action.keepEditor');
    await press('ControlOrMeta+Alt+K');
    // The input stays in the page while it is hidden, and keys would then go to the file.
    await editor.page.locator('.quick-input-title', { hasText: 'Codecite Search' }).waitFor();
    await input().pressSequentially('where are redirects followed kind:code');
    await resultRows(editor).filter({ hasText: 'Ask in Chat' }).filter({ hasText: 'kind:code' }).waitFor();
    const first = resultRows(editor).first();
    assert.match(await first.innerText(), /Session\.resolve_redirects\s*src\/session\.py:([23])\s.*redirect/s);
    assert.equal(await first.locator('.codicon-symbol-method').count(), 1);
    assert.doesNotMatch((await resultRows(editor).allInnerTexts()).join(), /guide\.md|test_session/);
    const line = Number(/:(\d+)/.exec(await first.innerText())[1]);
    await press('Enter');
    await until(async () => (await editorState(editor)).line === line);
    assert.deepEqual(await editorState(editor), { file: 'src/session.py', line, tabs: [['notes.txt', 'session.py']] });
  });

  it('keeps our order, although a lower row is named like the query', async () => {
    const rows = await (await search(editor, 'Redirect')).allInnerTexts();
    const position = (text: string) => rows.findIndex((row) => row.includes(text));
    assert.ok(position('test_session.py') > position('src/session.py') && position('src/session.py') >= 0, `${rows}`);
  });

  it('previews the active row, and Escape puts the editor back', async () => {
    const topLine = () => editor.inHost((vscode) => vscode.window.activeTextEditor.visibleRanges[0].start.line);
    await editor.openFile('notes.txt');
    await select(200, 2, 200, 2);
    const top = await until(topLine);
    const before = await editorState(editor);
    const rows = await search(editor, '"quantity"');
    const [first, second] = (await rows.locator('.label-description').allInnerTexts()).map((row) => row.split(':')[0]);
    await showing(first);
    await press('ArrowDown');
    await showing(second);
    await input().fill('"note 3"');
    await until(async () => (await editorState(editor)).file === 'notes.txt' && (await topLine()) < top);
    await press('Escape');
    await until(async () => (await topLine()) === top);
    assert.deepEqual(await editorState(editor), before);
  });

  it('opens a result to the side', async () => {
    await editor.openFile('notes.txt');
    const row = (await search(editor, 'total_price')).first();
    await row.hover();
    await row.getByRole('button', { name: 'Open to the Side' }).click();
    await until(async () => (await editorState(editor)).tabs.join('|') === 'notes.txt|cart.py');
  });

  it('starts from the selection, and its last row asks the chat', async () => {
    await editor.openFile('src/cart.py');
    await select(0, 4, 0, 15);
    await editor.runCommand('codecite.search');
    await resultRows(editor).filter({ hasText: 'src/cart.py:1' }).waitFor();
    assert.equal(await input().inputValue(), 'total_price');
    await press('ArrowUp');
    await press('Enter');
    await editor.webview.getByText('total_price', { exact: true }).first().waitFor();
  });

  it('does not start from the lines that a citation shows', async () => {
    await editor.webview.locator('.turn:last-child .markdown .chip').first().click();
    await until(async () => (await highlightedLines(editor)).length > 0);
    await editor.runCommand('codecite.search');
    await editor.page.locator('.quick-input-title', { hasText: 'Codecite Search' }).waitFor();
    assert.equal(await input().inputValue(), '');
  });

  it('shows names and lines as text', async () => {
    const row = (await search(editor, 'quokka')).first();
    const text = (await row.innerText()).replaceAll('\u200b', '');
    assert.ok(text.includes('web/<b>$(zap).txt:1') && text.includes('quokka $(alert) <img src=x>'), text);
  });

  it('says when nothing is found', async () => {
    await search(editor, '"no such phrase"');
    assert.match(await editor.page.locator('.quick-input-title').innerText(), /Nothing found/);
  });

  for (const [word, tab] of [
    ['wombat', 'manual.pdf (page 2)'],
    ['numbat', 'terms.docx (text)'],
  ]) {
    it(`opens a read-only ${tab} at the line`, async () => {
      await (await search(editor, word)).first().click();
      const cursorLine = () =>
        editor.inHost(({ window: { activeTextEditor: shown } }) => shown.document.lineAt(shown.selection.active).text);
      await until(async () => (await cursorLine()).includes(word));
      assert.deepEqual((await editorState(editor)).tabs, [[tab]]);
      assert.equal(
        await editor.inHost((vscode) => vscode.window.activeTextEditor.document.uri.scheme),
        'codecite-text',
      );
    });
  }

  it("opens a notebook at the passage's cell", async () => {
    await (await search(editor, 'platypus')).first().click();
    await until(() => editor.inHost((vscode) => vscode.window.activeNotebookEditor.selection.start === 1));
  });

  it('finds similar code from the context menu, beside Explain Selection', async () => {
    await editor.openFile('src/cart.py');
    await select(0, 0, 2, 0);
    await editor.page.locator('.statusbar-item', { hasText: 'selected' }).waitFor();
    await press('Shift+F10');
    await editor.page.getByRole('menuitem', { name: 'Explain Selection' }).waitFor();
    await editor.page.getByRole('menuitem', { name: 'Find Similar Code' }).click({ delay: 300 }); // A menu ignores a click in its first moments.
    await resultRows(editor).first().waitFor();
    const rows = await resultRows(editor).allInnerTexts();
    assert.match(rows[0], /src\/invoice\.py/);
    assert.doesNotMatch(rows.join(), /cart\.py/);
  });
});
