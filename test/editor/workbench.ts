// The parts of the editor's window that several suites look at.
import fs from 'node:fs';
import path from 'node:path';
import { REOPEN_AFTER, until, type Editor } from './harness';

/** The engine runs at low priority, so on a busy machine it comes last. */
const INDEXING_TIMEOUT = 200_000;
const TOOL = 'codecite_search';

export const statusItem = ({ page }: Editor) => page.locator('[id="codecite.codecite.status"]');

export const statusIs = (editor: Editor, words: RegExp) =>
  until(async () => words.test(await statusItem(editor).getAttribute('aria-label')), INDEXING_TIMEOUT);

export const toast = ({ page }: Editor, text: string | RegExp) =>
  page.locator('.notification-toast', { hasText: text });

export const resultRows = ({ page }: Editor) => page.locator('.quick-input-list .monaco-list-row:visible');

export const indexRow = ({ page }: Editor, text: string | RegExp) =>
  page.locator('.part.sidebar .monaco-list-row', { hasText: text });

export function write({ folder }: Editor, file: string, text: string | Uint8Array) {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(path.join(folder, file), text);
}

/** Has the editor offer the model `test/echo`. It says whether it was shown `hops++`, and hangs on the word "slowly". */
export const offerEditorModel = (editor: Editor) =>
  editor.inHost((vscode) => {
    const model = {
      id: 'echo',
      name: 'Echo',
      family: 'echo',
      version: '1',
      maxInputTokens: 8000,
      maxOutputTokens: 1000,
    };
    globalThis.echoModel ??= vscode.lm['registerLanguageModelChatProvider']('test', {
      provideLanguageModelChatInformation: () => [
        { ...model, capabilities: { toolCalling: true }, isUserSelectable: true },
      ],
      provideTokenCount: async () => 1,
      async provideLanguageModelChatResponse(_model, messages, _options, progress, token) {
        const prompt = messages.flatMap(({ content }) => content.map(({ value }) => value)).join('\n');
        progress.report(new vscode.LanguageModelTextPart(`Saw the code: ${prompt.includes('hops++')} [1].`));
        // A request for search advice has no sources.
        if (!prompt.includes('slowly') || !prompt.includes('<source')) return;
        await new Promise((resolve) => token.onCancellationRequested(resolve));
        globalThis.cancelled = true;
      },
    });
  });

/** What Codecite's language model tool replies. */
export async function callTool(editor: Editor, asked: string | object, tool = TOOL): Promise<string> {
  const input = typeof asked === 'string' ? { query: asked } : asked;
  // Outside a chat, the editor asks in a dialog before a tool runs.
  const confirm = editor.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Yes' }).click();
  return (await Promise.all([invokeTool(editor, tool, input), confirm]))[0];
}

const invokeTool = (editor: Editor, tool: string, input: object): Promise<string> =>
  editor.inHost(
    async (vscode, tool, input) => {
      const { content } = await vscode.lm.invokeTool(tool, { input, toolInvocationToken: undefined });
      return content.map((part) => (part as { value: string }).value).join('');
    },
    tool,
    input,
  );

/** Opens Codecite's search on a query, and waits for its rows. Only those in view are in the page. */
export async function search(editor: Editor, query: string) {
  return until(async () => {
    await editor.runCommand('workbench.action.closeQuickOpen');
    await editor.runCommand('codecite.search', query);
    const input = editor.page.locator('.quick-input-widget input[type=text]');
    await until(async () => (await input.inputValue()) === query, REOPEN_AFTER);
    await resultRows(editor).first().waitFor({ timeout: REOPEN_AFTER });
    return resultRows(editor);
  });
}

/** Waits until exactly these files hold the word, as the search sees it. */
export async function foundIn(editor: Editor, word: string, paths: string[]) {
  let found: string[] = [];
  const same = async () => {
    const places = await (
      await search(editor, `"${word}"`)
    )
      .filter({ hasText: word, hasNotText: 'Ask in Chat' })
      .locator('.label-description')
      .allInnerTexts();
    found = places.map((place) => place.replace(/(:|, page |, cell )\d+$/, ''));
    return found.sort().join() === paths.toSorted().join();
  };
  await until(same, INDEXING_TIMEOUT).catch((cause) => {
    throw new Error(`${word} is in [${found}], not in [${paths}]`, { cause });
  });
  await editor.runCommand('workbench.action.closeQuickOpen');
}

/** The active text editor's file, relative to the folder, its cursor's line, and the titles of all tabs by group. */
export const editorState = (editor: Editor) =>
  editor.inHost((vscode) => {
    const active = vscode.window.activeTextEditor;
    return {
      file: active && vscode.workspace.asRelativePath(active.document.uri),
      line: active && active.selection.active.line + 1,
      tabs: vscode.window.tabGroups.all.map(({ tabs }) => tabs.map(({ label }) => label)),
    };
  });

/** The numbers of the lines in view that an extension has decorated. The API cannot tell, so this reads the page. */
export const highlightedLines = ({ page }: Editor) =>
  page
    .locator('.part.editor .view-overlays > div:has([class*="TextEditorDecorationType"])')
    .evaluateAll((rows) =>
      rows
        .map(({ offsetTop, offsetHeight }: HTMLElement) => Math.round(offsetTop / offsetHeight) + 1)
        .sort((a, b) => a - b),
    );

/** Rests the mouse on the last `word` of the line that holds `lineText`. */
export async function restOn({ page }: Editor, lineText: string, word: string) {
  const line = page.locator('.part.editor .view-line', { hasText: lineText }).first();
  const { x, y } = await line.evaluate((element, word) => {
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const range = document.createRange();
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const start = node.textContent.lastIndexOf(word);
      if (start < 0) continue;
      range.setStart(node, start);
      range.setEnd(node, start + word.length);
    }
    const { left, top, width, height } = range.getBoundingClientRect();
    return { x: left + width / 2, y: top + height / 2 };
  }, word);
  await page.mouse.move(x - 2, y);
  await page.mouse.move(x, y);
  return page.locator('.part.editor .monaco-hover:visible');
}
