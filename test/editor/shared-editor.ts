// Loading a window takes longer than most suites, so they take turns in one, each with its own files and settings.
import fs from 'node:fs';
import path from 'node:path';
import { START_TIMEOUT, startEditor, type Editor } from './harness';
import { statusIs, write } from './workbench';

/** Off is what takes time, or moves the text under the mouse, and has nothing to do with Codecite. */
export const PLAIN_WORKBENCH = {
  'breadcrumbs.enabled': false,
  'editor.cursorBlinking': 'solid',
  'editor.lightbulb.enabled': 'off',
  'editor.minimap.enabled': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'js/ts.tsserver.useSyntaxServer': 'never',
  'js/ts.validate.enabled': false,
};

export const KEYWORDS_ONLY = { 'codecite.index.keywordsOnly': true };

export const askingOllama = ({ url }: { url: string }) => ({
  ...KEYWORDS_ONLY,
  'codecite.chat.url': url,
  'codecite.chat.provider': 'ollama',
});

const TIDYING = [
  'workbench.action.closeQuickOpen',
  'workbench.action.revertAndCloseActiveEditor',
  'workbench.action.closeAllEditors',
  'workbench.action.closeSidebar',
  'workbench.action.closeAuxiliaryBar',
  'workbench.action.closePanel',
  'codecite.forgetConsent',
];

interface Scene {
  files: Record<string, string | Uint8Array>;
  /** How many of the files get into the index. Default: all. */
  indexed?: number;
  settings?: Record<string, unknown>;
}

let editor: Editor | undefined;
let suitesLeft = 0;

/** Call it in a `describe`. It returns what that suite's `before` calls to get the window, with its files indexed. */
export function sharedEditor(suite: Mocha.Suite) {
  suite.timeout(START_TIMEOUT);
  suitesLeft++;
  suite.afterAll(async () => {
    // After a failure the window may be in any state, which must not fail the next suite too.
    if (--suitesLeft > 0 && suite.tests.every(({ state }) => state === 'passed')) return;
    await editor?.stop();
    editor = undefined;
  });

  return async ({ files, indexed = Object.keys(files).length, settings = {} }: Scene) => {
    if (editor) await replaceScene(editor, files, { ...PLAIN_WORKBENCH, ...settings });
    editor ??= await startEditor({ files, settings: { ...PLAIN_WORKBENCH, ...settings } });
    await statusIs(editor, new RegExp(`Ready: ${indexed} file`));
    return editor;
  };
}

async function replaceScene(editor: Editor, files: Scene['files'], settings: Scene['settings']) {
  const remove = (...parts: string[]) => fs.rmSync(path.join(...parts), { recursive: true, force: true });
  for (const command of TIDYING) await editor.runCommand(command);
  remove(editor.home, 'data/User/globalStorage/codecite.codecite');
  for (const name of fs.readdirSync(editor.folder)) remove(editor.folder, name);
  await editor.replaceSettings(settings);
  await editor.runCommand('codecite.restartIndex');
  await statusIs(editor, /no files to index/);
  for (const [file, content] of Object.entries(files)) write(editor, file, content);
  await editor.runCommand('notifications.clearAll');
}
