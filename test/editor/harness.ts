// A real VS Code with the packaged extension and a throwaway profile, and a Chromium to drive it.
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { chromium, type Browser } from 'playwright-core';
import type * as VSCode from 'vscode';
import { ensureChromium } from '../../scripts/chromium.js';
import { QUIET_SETTINGS } from '../../scripts/editor.js';
import { cache, manifest, root } from '../../scripts/project.js';
import { installedExtension } from './harness-extension';
import { listenForHost } from './harness-host';
import { startServer } from './harness-server';

/** For the hook that calls `startEditor`: the first one of a run also packages and installs the extension. */
export const START_TIMEOUT = 300_000;
const WAIT_TIMEOUT = 45_000;
/** The editor's lists close when anything else takes the focus. One that has not shown by then is opened again. */
export const REOPEN_AFTER = 6000;
const EXTENSION_ID = `${manifest.publisher}.${manifest.name}`;

const SETTINGS = {
  ...QUIET_SETTINGS,
  'workbench.editor.useModal': 'off',
  'workbench.reduceMotion': 'on',
  'window.dialogStyle': 'custom',
  // Tests name their own fake server; nothing may look for a real one on its usual port.
  'codecite.chat.provider': 'none',
};

const THEMES = {
  light: { name: 'Light Modern', className: 'vs' },
  dark: { name: 'Dark Modern', className: 'vs-dark' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
};

interface EditorOptions {
  /** The content of the folder that is opened, by relative path. */
  files?: Record<string, string | Uint8Array>;
  /** A folder or a .code-workspace file to open instead, absolute or relative to that folder. `false` opens nothing. */
  open?: string | false;
  settings?: Record<string, unknown>;
  /** Starts in Restricted Mode. */
  restricted?: boolean;
  env?: Record<string, string>;
  viewport?: { width: number; height: number };
}

export type Editor = Awaited<ReturnType<typeof startEditor>>;

/** Asks `read` until it gives something truthy without throwing, and returns that. */
export async function until<T>(read: () => T | Promise<T>, timeout = WAIT_TIMEOUT) {
  for (const deadline = Date.now() + timeout; ; await sleep(50)) {
    let cause: unknown;
    try {
      const value = await read();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`This never came true: ${read}`, { cause });
  }
}

function makeProfile({ files = {}, settings }: EditorOptions) {
  const extension = installedExtension();
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'codecite-editor-')));
  const write = (file: string, content: string | Uint8Array) => {
    fs.mkdirSync(path.dirname(path.join(home, file)), { recursive: true });
    fs.writeFileSync(path.join(home, file), content);
  };
  for (const folder of ['project', 'extensions', 'tmp']) fs.mkdirSync(path.join(home, folder));
  for (const [file, content] of Object.entries(files)) write(`project/${file}`, content);
  write('data/User/settings.json', JSON.stringify({ ...SETTINGS, ...settings }));
  fs.symlinkSync(extension, path.join(home, 'extensions', EXTENSION_ID));
  fs.symlinkSync(path.join(root, 'test/editor/harness-companion'), path.join(home, 'extensions/companion'));
  return { home, extension, folder: path.join(home, 'project') };
}

function queryFor(folder: string, open: string | false = '.') {
  if (open === false) return 'ew=true';
  const kind = open.endsWith('.code-workspace') ? 'workspace' : 'folder';
  return `${kind}=${encodeURIComponent(path.resolve(folder, open))}`;
}

export async function startEditor(options: EditorOptions = {}) {
  const { home, extension, folder } = makeProfile(options);
  const socket = path.join(home, 'host.sock');
  const host = await listenForHost(socket);
  // Where the provider `auto` looks, should a test get there without an address. It hangs up, as if nothing ran.
  const noOllama = net.createServer((connection) => connection.destroy());
  await once(noOllama.listen(0, '127.0.0.1'), 'listening');
  const server = startServer(
    [
      ...['--user-data-dir', path.join(home, 'data'), '--extensions-dir', path.join(home, 'extensions')],
      ...(options.restricted ? [] : ['--disable-workspace-trust']),
    ],
    // A bare environment: the editor obeys PORT and PASSWORD, and the index goes into this cache.
    {
      PATH: process.env.PATH,
      HOME: home,
      XDG_CACHE_HOME: path.join(home, 'cache'),
      TMPDIR: path.join(home, 'tmp'),
      CODECITE_TEST_SOCKET: socket,
      OLLAMA_HOST: `127.0.0.1:${noOllama.address().port}`,
      ...options.env,
    },
  );
  const removeProfile = () => {
    if (process.env.CODECITE_KEEP) console.log(`The profile and its logs are in ${home}`);
    else fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', removeProfile);
  let browser: Browser | undefined;
  const stop = async () => {
    await browser?.close();
    await server.stop();
    host.close();
    noOllama.close();
    process.off('exit', removeProfile);
    removeProfile();
  };

  try {
    const origin = await server.origin;
    browser = await chromium.launch({
      executablePath: await ensureChromium(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    const page = await browser.newPage({
      viewport: options.viewport ?? { width: 1280, height: 800 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    page.setDefaultTimeout(WAIT_TIMEOUT);
    // The tests' compiler wraps named functions in `__name`, also in those that `evaluate` sends to the page.
    await page.addInitScript('globalThis.__name = (named) => named');

    /** Runs `work` in the extension host. It sees none of the test's variables; arguments and result travel as JSON. */
    const inHost = <Args extends unknown[], Result>(
      work: (vscode: typeof VSCode, ...args: Args) => Result,
      ...args: Args
    ): Promise<Awaited<Result>> => host.run(String(work), args);

    const load = async (query: string) => {
      await Promise.all([host.nextHost(), page.goto(`${origin}/?${query}`, { timeout: START_TIMEOUT })]);
      await inHost(async (vscode, id) => void (await vscode.extensions.getExtension(id)?.activate()), EXTENSION_ID);
    };
    await load(queryFor(folder, options.open));

    const runCommand = (command: string, ...args: unknown[]) =>
      inHost((vscode, id, args) => vscode.commands.executeCommand(id, ...args), command, args);

    const setSettings = (settings: Record<string, unknown>) =>
      inHost(async (vscode, settings) => {
        for (const [key, value] of Object.entries(settings)) {
          await vscode.workspace.getConfiguration().update(key, value ?? undefined, vscode.ConfigurationTarget.Global);
        }
      }, settings);

    /** Leaves only these and the usual settings, as in a new profile. */
    const replaceSettings = (settings: Record<string, unknown>) => {
      const now = JSON.parse(fs.readFileSync(path.join(home, 'data/User/settings.json'), 'utf8'));
      const wanted = { ...SETTINGS, ...settings };
      const keys = Object.keys({ ...now, ...wanted }).filter((key) => !isDeepStrictEqual(now[key], wanted[key]));
      return setSettings(Object.fromEntries(keys.map((key) => [key, wanted[key] ?? null])));
    };

    const frames = `iframe.webview.ready[src*="extensionId=${EXTENSION_ID}"]`;
    const webview = page.frameLocator(`${frames}[src*="purpose=webviewView"]`).frameLocator('#active-frame');

    return {
      page,
      webview,
      /** The page in an editor tab, also while the sidebar's chat is loaded. */
      tab: page.frameLocator(`${frames}:not([src*="purpose=webviewView"])`).frameLocator('#active-frame'),
      folder,
      home,
      extension,
      inHost,
      runCommand,
      setSettings,
      replaceSettings,
      stop,
      /** Loads the window anew, with a new extension host, on what was open or on something else. */
      reload: (open = options.open) => load(queryFor(folder, open)),
      /** Runs a command as a person does, by its title. Unlike `runCommand`, it does not wait for the command's end. */
      async palette(title: string) {
        const row = page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first();
        await until(async () => {
          await runCommand('workbench.action.quickOpen', `>${title}`);
          await row.click({ timeout: REOPEN_AFTER });
          return true;
        });
      },
      async openFile(file: string) {
        await inHost(
          async (vscode, file) => void (await vscode.window.showTextDocument(vscode.Uri.file(file))),
          path.resolve(folder, file),
        );
      },
      async openSidebar() {
        await runCommand('codecite.chat.focus');
        await webview.locator('body :not(script) > *').first().waitFor({ state: 'attached' });
        return webview;
      },
      async setSidebarWidth(width: number) {
        const { x, y, width: now, height } = await page.locator('.part.sidebar').boundingBox();
        await page.mouse.move(x + now, y + height / 2);
        await page.mouse.down();
        await page.mouse.move(x + width, y + height / 2, { steps: 4 });
        await page.mouse.up();
      },
      async setTheme(theme: keyof typeof THEMES) {
        await setSettings({ 'workbench.colorTheme': THEMES[theme].name });
        await page.locator(`.monaco-workbench.${THEMES[theme].className}`).waitFor();
      },
      /** Writes .cache/screenshots/NAME.png and returns its path. */
      async screenshot(name: string) {
        const file = path.join(cache, 'screenshots', `${name}.png`);
        await page.screenshot({ path: file });
        return file;
      },
    };
  } catch (error) {
    await stop();
    throw error;
  }
}
