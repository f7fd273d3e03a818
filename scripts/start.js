// `npm start [-- FOLDER]` opens an editor with the extension; `npm start -- COMMAND ...` runs the CLI.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { serveEditor } from './browser-editor.js';
import { ensureDependencies } from './dependencies.js';
import { findOnPath, main, run, runScript, say } from './programs.js';
import { dist, root } from './project.js';

const args = process.argv.slice(2);
/** npm runs scripts in the project's root; paths are relative to where the person typed the command. */
const cwd = process.env.INIT_CWD ?? process.cwd();

/** The folder or workspace file that the arguments name. Undefined when they are a CLI command. */
function whatToOpen() {
  if (args.length > 1) return undefined;
  const opened = path.resolve(cwd, args[0] ?? '.');
  const stats = fs.statSync(opened, { throwIfNoEntry: false });
  if (stats?.isDirectory() || (stats && opened.endsWith('.code-workspace'))) return opened;
  if (/^[\w-]+$/.test(args[0])) return undefined;
  throw new Error(`${opened} is not a folder. Give a folder to open, or a command: npm start -- --help`);
}

function runCli() {
  const cli = spawnSync(process.execPath, [path.join(dist, 'cli.js'), ...args], { cwd, stdio: 'inherit' });
  process.exitCode = cli.status ?? 1;
}

/** Installing VS Code on macOS does not put this on the PATH. */
const CODE_ON_MACOS = '/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code';

async function openEditor(opened) {
  const code = findOnPath('code') ?? (fs.existsSync(CODE_ON_MACOS) ? CODE_ON_MACOS : undefined);
  // In a remote window's terminal, `code` only forwards to that window and cannot load an extension from a folder.
  if (!code || code.includes('remote-cli') || process.env.CODECITE_BROWSER) return serveEditor(opened);
  run(code, ['--new-window', `--extensionDevelopmentPath=${root}`, opened], { stdio: 'inherit' });
  say('VS Code is opening. Choose Codecite in the activity bar.');
}

await main(async () => {
  const opened = whatToOpen();
  ensureDependencies();
  runScript('esbuild.js');
  await (opened ? openEditor(opened) : runCli());
});
