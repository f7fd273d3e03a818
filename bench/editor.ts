// What Codecite costs the editor: `npx tsx bench/editor.ts FOLDER`. It adds one file to the folder and removes it again.
import fs from 'node:fs';
import path from 'node:path';
import { panelOf } from '../test/editor/chat-panel';
import { startEditor, until } from '../test/editor/harness';
import { search, statusIs } from '../test/editor/workbench';
import { fakeOllama } from '../test/support/fake-ollama';
import { reportStalls } from './stalls';
import { median } from './statistics';

const ROUNDS = 5;
const QUESTIONS = ['what does this project do?', 'how are errors reported?', 'where is input parsed?'];
const ANSWER = Array.from(
  { length: 20 },
  (_, at) => `It is \`value\` that holds the "result" here [${(at % 4) + 1}]. `,
).join('');
const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder to index.');
const probe = path.resolve(folder, 'codecite_probe.py');
fs.writeFileSync(probe, '', { flag: 'wx' });
process.once('exit', () => fs.rmSync(probe));
const ollama = await fakeOllama();
const settings = { 'codecite.chat.provider': 'ollama', 'codecite.chat.url': ollama.url };
const editor = await startEditor({ open: path.resolve(folder), settings });

/** The editor's own record: milliseconds to load the code, to call `activate` and to finish it. */
async function activation(): Promise<number[]> {
  await editor.reload();
  await editor.runCommand('perfview.show');
  const row = await until(() =>
    editor.inHost((vscode) => /^\| codecite\.codecite .*/m.exec(vscode.window.activeTextEditor.document.getText())[0]),
  );
  await editor.runCommand('workbench.action.closeAllEditors');
  return row.split('|').slice(3, 6).map(Number);
}

/** From a save until the hover knows the function that it added. */
const saveToFound = (name: string): Promise<number> =>
  editor.inHost(
    async (vscode, file, name) => {
      const document = await vscode.workspace.openTextDocument(file);
      const edit = new vscode.WorkspaceEdit();
      edit.insert(document.uri, new vscode.Position(0, 0), `def ${name}():\n    pass\n`);
      await vscode.workspace.applyEdit(edit);
      const started = Date.now();
      await document.save();
      const hovers = () =>
        vscode.commands.executeCommand<unknown[]>(
          'vscode.executeHoverProvider',
          document.uri,
          new vscode.Position(0, 5),
        );
      while ((await hovers()).length === 0) await new Promise((resolve) => setTimeout(resolve, 20));
      return Date.now() - started;
    },
    probe,
    name,
  );

async function rounds<Result>(measure: (round: number) => Promise<Result>): Promise<Result[]> {
  const results = [];
  for (let round = 0; round < ROUNDS; round++) results.push(await measure(round));
  return results;
}

const report = (what: string, times: number[]) =>
  console.log(`${what}: median ${median(times)} ms (${times.join(', ')})`);

try {
  await statusIs(editor, /Embedding|Ready/);
  await reportStalls(editor, 'searching while it indexes', async () => {
    for (const query of QUESTIONS) await search(editor, query);
    await editor.runCommand('workbench.action.closeQuickOpen');
    await statusIs(editor, /Ready/);
  });
  await reportStalls(editor, 'opening the chat and asking', async () => {
    await editor.openSidebar();
    for (const question of QUESTIONS) {
      ollama.reply(ANSWER);
      await panelOf(editor).ask(question);
    }
  });
  await reportStalls(editor, 'showing the map', async () => {
    await editor.runCommand('codecite.showMap');
    await editor.tab.locator('.box').first().waitFor();
    await editor.runCommand('workbench.action.closeAllEditors');
  });
  await reportStalls(editor, 'saving and hovering', async () =>
    report('A save is found', await rounds((round) => saveToFound(`codecite_probe_${round}`))),
  );
  const activations = await rounds(activation);
  ['loading the code', 'calling it', 'finishing'].forEach((step, at) =>
    report(
      `Activation, ${step}`,
      activations.map((times) => times[at]),
    ),
  );
} finally {
  await editor.stop();
  await ollama.close();
}
