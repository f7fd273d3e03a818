import assert from 'node:assert/strict';
import path from 'node:path';
import { fakeOllama, type FakeOllama } from '../support/fake-ollama';
import { gate } from './chat-panel';
import { until, type Editor } from './harness';
import { askingOllama, sharedEditor } from './shared-editor';
import { editorState, foundIn, restOn, write } from './workbench';

const RETRY = 'def retry_delay(attempt):\n    return min(2 ** attempt, MAX_DELAY)\n';

const FILES = {
  'retry.py': RETRY,
  'main.py': [
    'from retry import retry_delay',
    '# retry_delay is slow',
    'wait = retry_delay(1) or "retry_delay"',
    'thing.close(unknown)',
    'Door.close(thing)',
    'backoff_limit()',
  ].join('\n'),
  'limits.py': 'def backoff_limit():\n    return 30\n',
  '100%20 <img src=x>).py': 'a = retry_delay(1)\nb = retry_delay(2)\nc = retry_delay(3)\n',
  'door.py': 'class Door:\n    def close(self):\n        pass\n',
  'socket.py': 'class Socket:\n    def close(self):\n        pass\n',
  'docs/guide.md':
    '# Guide\n\nIt retries. Each wait comes from `retry_delay`, <b>doubled</b> each time. More follows.\n',
  'ts/one.ts': 'export function parse() {}\n',
  'ts/two.ts': 'export function parse() {}\n',
  'ts/use.ts': "import { parse } from './two';\nparse();\nexport const shadow = (parse: number) => parse;\n",
};

describe('hover', function () {
  const open = sharedEditor(this);
  let editor: Editor;
  let ollama: FakeOllama;

  /** Codecite's part of the hover at a column of a line, as plain Markdown without link targets. */
  const hoverAt = (file: string, line: number, column: number): Promise<string> =>
    editor.inHost(
      async (vscode, file, line, column) => {
        const { uri } = await vscode.workspace.openTextDocument(file);
        const position = new vscode.Position(line - 1, column - 1);
        const hovers = await vscode.commands.executeCommand<{ contents: { value: string }[] }[]>(
          'vscode.executeHoverProvider',
          uri,
          position,
        );
        const parts = hovers.flatMap(({ contents }) => contents.map(({ value }) => value));
        const ours = parts.filter((part) => /Codecite|Written by/.test(part)).join('\n');
        return ours.replace(/\(command:\S+ ".*?[^\\]"\)/g, '').replaceAll('\\', '');
      },
      path.join(editor.folder, file),
      line,
      column,
    );

  async function restOnName(line: string, name: string) {
    await editor.runCommand('workbench.action.closeAllEditors');
    await editor.openFile('main.py');
    // A file that has just opened may still move, and the mouse then rests beside the name.
    return until(async () => {
      await editor.page.mouse.move(0, 0);
      const hover = await restOn(editor, line, name);
      await hover.waitFor({ timeout: 5000 });
      return hover;
    });
  }

  before(async () => {
    ollama = await fakeOllama(['local:7b', 'big:cloud']);
    editor = await open({
      files: FILES,
      settings: askingOllama(ollama),
    });
  });
  after(() => ollama?.close());

  it('shows uses and docs as text, with links that work, and asks no model', async () => {
    const hover = await restOnName('from retry import', 'retry_delay');
    await hover.getByText('5 uses in 2 files').waitFor();
    assert.match(
      await hover.innerText(),
      /docs\/guide\.md:3: “Each wait comes from retry_delay, <b>doubled<\/b> each time\.”/,
    );
    assert.equal(await hover.locator('img, b').count(), 0);
    await hover.locator('a', { hasText: '100%20 <img src=x>).py' }).click();
    await until(async () => (await editorState(editor)).file === '100%20 <img src=x>).py');
    await editor.page.locator('.part.editor .monaco-editor.focused').waitFor();
    assert.equal(ollama.chats.length, 0);
  });

  it('shows nothing on keywords, comments, literals and unknown names', async () => {
    assert.match(await hoverAt('main.py', 3, 10), /def retry_delay\(attempt\)[^]*5 uses[^]*Called by \[wait\]/);
    const places = { keyword: [1, 2], comment: [2, 5], number: [3, 20], string: [3, 30], unknown: [4, 15] };
    for (const [what, [line, column]] of Object.entries(places)) {
      assert.equal(await hoverAt('main.py', line, column), '', what);
    }
  });

  it('never guesses between equal names', async () => {
    assert.match(await hoverAt('main.py', 4, 8), /2 definitions have this name.*door\.py:2.*socket\.py:2/s);
    assert.doesNotMatch(await hoverAt('main.py', 4, 8), /Explain/);
    assert.deepEqual((await hoverAt('main.py', 5, 8)).split('\n\n'), [
      '```py\ndef close(self)\n```',
      '**Codecite** · [Explain] · defined in [door.py:2]',
      '1 use in 1 file: [main.py]',
      '1 possible use in 1 file: [main.py]',
    ]);
  });

  it("takes the language server's word where there is one", async () => {
    await editor.openFile('ts/use.ts');
    await until(async () => /2 uses in 1 file: \[ts\/use\.ts\]/.test(await hoverAt('ts/use.ts', 2, 2)));
    assert.doesNotMatch(await hoverAt('ts/use.ts', 2, 2), /function parse/, 'the server shows the signature');
    assert.equal(await hoverAt('ts/use.ts', 3, 44), '', 'a parameter of the same name');
  });

  it('explains on a click, with checked citations and nothing live, until the definition changes', async () => {
    const reply = gate();
    const text =
      'It caps the wait: it calls `min` with `MAX_DELAY` [1]. It calls `sleepy_time` [1]. ![x](https://x.test/a.png) [run](command:a)';
    ollama.reply({ text: [reply.opened, text] });
    const hover = await restOnName('from retry import', 'retry_delay');
    await hover.locator('a', { hasText: 'Explain' }).click();
    await hover.getByText('Explaining…').waitFor();
    reply.open();
    await hover.getByText('Written by local:7b').waitFor();
    assert.match(
      await hover.innerText(),
      /MAX_DELAY \[1 ✓\].*sleepy_time \[1 ✗\].*Not found in the cited sources: sleepy_time/s,
    );
    assert.equal(await hover.locator('img, a:not([data-href^="command:codecite."])').count(), 0);
    await hover.locator('a', { hasText: '[1 ✓]' }).click();
    await until(async () => (await editorState(editor)).file === 'retry.py');

    assert.match(await hoverAt('main.py', 3, 10), /It caps the wait/);
    assert.equal(ollama.chats.length, 1);
    write(editor, 'retry.py', RETRY.replace('MAX_DELAY', 'aardvark'));
    await foundIn(editor, 'aardvark', ['retry.py']);
    assert.match(await hoverAt('main.py', 3, 10), /\[Explain\]/);
  });

  it('explains by itself with a local model, after the facts, and stops when the mouse leaves', async () => {
    await editor.setSettings({ 'codecite.hover.explainAutomatically': true });
    ollama.reply({ text: 'It', end: 'hang' }, 'It gives the limit [1].');
    const hover = await restOnName('backoff_limit', 'backoff_limit');
    const { closed } = await ollama.chat(2);
    await hover.getByText('1 use in 1 file').waitFor();
    await editor.page.mouse.move(0, 0);
    await closed;
    await (await restOnName('backoff_limit', 'backoff_limit')).getByText('It gives the limit').waitFor();
  });

  it('never asks a remote model by itself, even one that is allowed', async () => {
    await editor.setSettings({ 'codecite.chat.model': 'big:cloud' });
    const hover = await restOnName('Door.close', 'close');
    await hover.locator('a', { hasText: 'Explain' }).click();
    await editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Allow' }).click();
    await hover.getByText('Written by big:cloud').waitFor();
    const sent = ollama.chats.length;
    assert.match(await hoverAt('main.py', 3, 10), /\[Explain\]/);
    assert.equal(ollama.chats.length, sent);
  });

  it('can be turned off', async () => {
    await editor.setSettings({ 'codecite.hover.enabled': false });
    assert.equal(await hoverAt('main.py', 3, 10), '');
  });
});
