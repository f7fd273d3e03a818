// What Codecite costs the editor: `npx tsx bench/editor.ts FOLDER`. It adds one file to the folder and removes it again.
import fs from 'node:fs';
import path from 'node:path';
import { startEditor, until } from '../test/editor/harness';
import { statusIs } from '../test/editor/workbench';

const ROUNDS = 5;
const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder to index.');
const probe = path.resolve(folder, 'codecite_probe.py');
fs.writeFileSync(probe, '', { flag: 'wx' });
process.once('exit', () => fs.rmSync(probe));
const editor = await startEditor({ open: path.resolve(folder) });

/** The editor's own record: milliseconds to load the code, plus to call and finish `activate`. */
async function activation(): Promise<number> {
  await editor.reload();
  await editor.runCommand('perfview.show');
  const row = await until(() =>
    editor.inHost((vscode) => /^\| codecite\.codecite .*/m.exec(vscode.window.activeTextEditor.document.getText())[0]),
  );
  await editor.runCommand('workbench.action.closeAllEditors');
  const [load, call, finish] = row.split('|').slice(3, 6).map(Number);
  return load + call + finish;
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

async function report(what: string, measure: (round: number) => Promise<number>) {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure(round));
  console.log(`${what}: median ${times.toSorted((a, b) => a - b)[ROUNDS >> 1]} ms (${times.join(', ')})`);
}

try {
  await statusIs(editor, /Embedding|Ready/);
  await editor.inHost(() => {
    globalThis.delays = process.getBuiltinModule('node:perf_hooks').monitorEventLoopDelay({ resolution: 1 });
    globalThis.delays.enable();
  });
  for (const query of ['parse', 'how are errors reported?', 'read a file']) {
    await editor.runCommand('codecite.search', query);
    await editor.page.locator('.quick-input-list .label-description').first().waitFor();
  }
  await editor.runCommand('workbench.action.closeQuickOpen');
  await statusIs(editor, /Ready/);
  await report('A save is found', (round) => saveToFound(`codecite_probe_${round}`));
  const longest = await editor.inHost(() => Math.round(globalThis.delays.max / 1e6));
  console.log(`Longest stall of the extension host, all extensions together: ${longest} ms`);
  await report('Activation', activation);
} finally {
  await editor.stop();
}
