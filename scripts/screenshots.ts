// Makes docs/images in the real editor, on this project's own source: `npx tsx scripts/screenshots.ts [NAMES]`.
// A fake Ollama gives the replies below, one with a wrong value. Retrieval, the citation check and all that is drawn are real.
import fs from 'node:fs';
import path from 'node:path';
import { START_TIMEOUT, startEditor, until } from '../test/editor/harness';
import { highlightedLines, restOn, resultRows, statusIs } from '../test/editor/workbench';
import { fakeOllama } from '../test/support/fake-ollama';
import type { Received } from '../test/support/fake-server';
import { root } from './project.js';

const VIEWPORT = { width: 1280, height: 760 };
const images = path.join(root, 'docs/images');

/** The marker of the source that holds this text. */
function cite({ prompt }: Received, text: string): string {
  const source = prompt.split('<source id="').find((block) => block.startsWith('[') && block.includes(text));
  if (!source) throw new Error(`No source holds "${text}". Bring the scripted reply up to date with the code.`);
  return source.slice(0, source.indexOf('"'));
}

function filesIn(folder: string) {
  const entries = fs.readdirSync(path.join(root, folder), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
  return files.map((file) => [path.relative(root, file), fs.readFileSync(file)]);
}

const ollama = await fakeOllama(['scripted-model']);
const editor = await startEditor({
  files: Object.fromEntries([...filesIn('src'), ...filesIn('docs')]),
  viewport: VIEWPORT,
  settings: {
    'codecite.chat.provider': 'ollama',
    'codecite.chat.url': ollama.url,
    'editor.minimap.enabled': false,
    'editor.lightbulb.enabled': 'off',
    'editor.fontSize': 13,
    'window.title': 'codecite',
    // The copy has no node_modules.
    'js/ts.validate.enabled': false,
    // This server would answer hovers with "(loading...)" until the full one has read the project.
    'js/ts.tsserver.useSyntaxServer': 'never',
  },
});
const { page } = editor;
const shoot = (name: string, height = VIEWPORT.height) =>
  page.screenshot({ path: path.join(images, `${name}.png`), clip: { x: 0, y: 0, ...VIEWPORT, height } });

async function chat() {
  ollama.reply(
    (request) =>
      `\`restart\` calls \`start\` to get a new child process ${cite(request, 'The engine keeps stopping')}.\n\n` +
      `It gives up after too many crashes: \`MAX_CRASHES\` is 5 ${cite(request, 'The engine keeps stopping')}.`,
  );
  const view = await editor.openSidebar();
  await editor.setSidebarWidth(430);
  await editor.runCommand('codecite.ask', 'What happens when the child process of the engine dies?');
  await view.getByRole('button', { name: /contradicted$/ }).waitFor();
  await view.getByRole('button', { name: /confirmed$/ }).click();
  await page.locator('.part.editor .view-line', { hasText: 'keeps' }).waitFor();
  await page.mouse.move(250, 500);
  await analysed();
  await shoot('chat');
  await editor.runCommand('workbench.action.closeSidebar');
}

async function search() {
  await editor.runCommand('codecite.search', 'mask secrets in text kind:code');
  const file = path.basename(
    (await resultRows(editor).locator('.label-description').first().innerText()).split(':')[0],
  );
  await page.locator('.tab.active', { hasText: file }).waitFor();
  await coloured();
  await analysed();
  await shoot('search');
  await editor.runCommand('workbench.action.closeQuickOpen');
}

async function hover() {
  ollama.reply(
    (request) =>
      `It guesses how many tokens a text costs, without a tokenizer ${cite(request, 'function estimateTokens')}. ` +
      `ASCII is divided by \`CHARACTERS_PER_TOKEN\`, and any other character counts as one ${cite(request, 'function estimateTokens')}.`,
  );
  await editor.openFile('src/text/tokens.ts');
  await coloured();
  const shown = await restOn(editor, 'export function estimateTokens', 'estimateTokens');
  await shown.locator('a', { hasText: 'Explain' }).click();
  await shown.getByText('Written by').waitFor();
  await shown.getByText('A guess at').waitFor();
  await shoot('hover', 370);
}

async function map() {
  await editor.runCommand('workbench.action.closeAllEditors');
  await editor.runCommand('workbench.action.closeSidebar');
  await editor.runCommand('codecite.showMap');
  await editor.tab.locator('.box', { hasText: 'answering/' }).first().focus();
  await shoot('map');
}

async function flow() {
  await editor.runCommand('workbench.action.closeAllEditors');
  await editor.openFile('src/indexing/changes.ts');
  await editor.inHost(({ window: { activeTextEditor: active }, Selection }) => {
    const name = active?.document.positionAt(active.document.getText().indexOf('changesOf('));
    if (active && name) active.selection = new Selection(name, name);
  });
  await editor.runCommand('codecite.showFlow');
  await editor.tab
    .getByRole('treeitem', { name: /^isReadByOlderRules/ })
    .first()
    .click();
  await until(async () => (await highlightedLines(editor)).length > 0);
  await coloured();
  await page.mouse.move(0, 0);
  await shoot('flow');
}

/** Until then, the status bar shows the language server's spinner. */
async function analysed() {
  await editor.inHost(async (vscode) => {
    await vscode.commands.executeCommand(
      'vscode.executeDocumentSymbolProvider',
      vscode.window.activeTextEditor?.document.uri,
    );
  });
  await page.locator('.statusbar-item', { hasText: 'Analyzing' }).waitFor({ state: 'hidden' });
  await page.locator('.statusbar .codicon-bracket').waitFor({ timeout: START_TIMEOUT });
}

const coloured = () =>
  until(async () => (await page.locator('.part.editor .view-line span span:not(.mtk1)').count()) > 20);

try {
  fs.mkdirSync(images, { recursive: true });
  await editor.setTheme('dark');
  await statusIs(editor, /Ready/);
  const wanted = process.argv.slice(2);
  for (const [name, scene] of Object.entries({ chat, search, hover, map, flow }))
    if (wanted.length === 0 || wanted.includes(name)) await scene();
} finally {
  await editor.stop();
  await ollama.close();
}
