// What the chat suites share: a small project, and the panel as a person uses it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { until, type Editor } from './harness';
import { highlightedLines } from './workbench';

export const PROJECT = {
  'README.md': '# Tinyfetch\n\nA small HTTP client.\n\n## Redirects\n\nThe client follows at most 20 redirects.\n',
  'src/redirects.ts': `import { send, type Request, type Response } from './transport';

export const MAX_REDIRECTS = 20;

/** Follows redirects until a final response arrives. */
export async function followRedirects(request: Request): Promise<Response> {
  for (let hops = 0; hops < MAX_REDIRECTS; hops++) {
    const response = await send(request);
    if (!response.location) return response;
    request = { ...request, url: response.location };
  }
  throw new Error('Too many redirects');
}
`,
  'src/transport.ts': `export interface Request {
  url: string;
}

export interface Response {
  status: number;
  location?: string;
}

/** Sends one request over the wire. */
export async function send(request: Request): Promise<Response> {
  const { status, headers } = await fetch(request.url, { redirect: 'manual' });
  return { status, location: headers.get('location') ?? undefined };
}
`,
  'src/client.ts': `import { followRedirects } from './redirects';

export class Client {
  get(url: string) {
    return followRedirects({ url });
  }
}
`,
};

/** The marker by which a model would cite this file, or its passage that has `text`, given the prompt. */
export function cite(prompt: string, path: string, text = '') {
  const sources = prompt.split(/^(?=<source)/m).filter((source) => source.startsWith('<source'));
  const found = sources.find((source) => source.split('\n')[0].includes(path) && source.includes(text));
  return /\[\d+\]/.exec(found ?? '')?.[0] ?? `(${path} is not in the prompt)`;
}

/** A promise to put among a reply's chunks, and the function that lets the reply go on. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}

export function panelOf(editor: Editor) {
  const { webview, page } = editor;
  const input = webview.getByRole('textbox', { name: 'Question' });
  const turns = webview.locator('.turn');
  const turn = turns.last();
  const button = (name: string | RegExp) => webview.getByRole('button', { name, exact: true }).last();
  const finished = () => turn.locator('.answer[aria-busy=false]').waitFor();
  const submit = async (question: string) => {
    const before = await turns.count();
    await input.fill(question);
    await input.press('Enter');
    await turns.nth(before).waitFor();
  };
  return {
    input,
    turns,
    turn,
    button,
    finished,
    submit,
    async ask(question: string) {
      await submit(question);
      await finished();
      return turn;
    },
    async newChat() {
      await editor.runCommand('codecite.newChat');
      await webview.locator('.welcome').waitFor();
    },
    /** A row of the editor's own picker. */
    row: (text: string) => page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first(),
    /** Fills in the editor's input box of this title. */
    async enter(title: string | RegExp, text: string) {
      await page.locator('.quick-input-title').getByText(title).waitFor();
      await page.locator('.quick-input-box input').fill(text);
      await page.keyboard.press('Enter');
    },
    /** Waits until the active editor shows these lines of this file highlighted, and nothing selected. */
    shown: (file: string, startLine: number, endLine: number) =>
      until(async () => {
        const [name, isEmpty] = await editor.inHost((vscode) => {
          const { document, selection } = vscode.window.activeTextEditor;
          return [vscode.workspace.asRelativePath(document.uri), selection.isEmpty];
        });
        const lines = await highlightedLines(editor);
        const place = `${name}:${lines[0]}-${lines.at(-1)}${isEmpty ? '' : ', with a selection'}`;
        if (place !== `${file}:${startLine}-${endLine}`) throw new Error(`The editor shows ${place}`);
        return true;
      }),
    /** What axe-core finds serious or critical in the panel as it is now. */
    async accessibilityFaults() {
      const body = webview.locator('body');
      const frame = await (await body.elementHandle()).ownerFrame();
      await frame.evaluate(fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
      // The panel is transparent, and axe cannot see the sidebar behind the frame.
      await body.evaluate(({ style }) => void (style.background = 'var(--vscode-sideBar-background)'));
      const { violations } = await body.evaluate(() => globalThis.axe.run());
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    },
  };
}
