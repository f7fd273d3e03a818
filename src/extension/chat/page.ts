import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The type of the editor tab that shows the chat. */
export const CHAT_TAB = 'codecite.chatTab';

const CHAT = { bundle: 'webview', title: 'Codecite chat' };

/** A webview's page. It can load our script, style sheet and icon font, and nothing else. */
export function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri, { bundle, title } = CHAT): void {
  const bundles = vscode.Uri.joinPath(extensionUri, 'dist');
  const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(bundles, file)).toString();
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
    "base-uri 'none'",
    "form-action 'none'",
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [bundles] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${title}</title>
    <link rel="stylesheet" href="${address(`${bundle}.css`)}" />
    <script defer nonce="${nonce}" src="${address(`${bundle}.js`)}"></script>
  </head>
  <body></body>
</html>`;
}
