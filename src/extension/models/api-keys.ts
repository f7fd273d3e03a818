import * as vscode from 'vscode';
import type { HttpProvider } from '../../llm/providers';
import { withoutLinks } from '../literal';

/** API keys in the editor's SecretStorage. Each belongs to one server, so a changed address never gets another's key. */
export class ApiKeys {
  readonly onDidChange: vscode.Event<unknown>;

  constructor(private readonly secrets: vscode.SecretStorage) {
    this.onDidChange = (listener) => secrets.onDidChange(listener);
  }

  async get(provider: HttpProvider, url: string): Promise<string | undefined> {
    return this.secrets.get(secretName(provider, url));
  }

  /** Asks for a server's key. An empty one removes it. */
  async prompt(provider: HttpProvider, url: string, reason = ''): Promise<'stored' | 'removed' | 'cancelled'> {
    const typed = await vscode.window.showInputBox({
      title: `API key for ${new URL(url).host}`,
      prompt:
        `${withoutLinks(reason)} The key is kept in the editor's secret storage and sent only to this server.`.trim(),
      placeHolder: 'Leave it empty to remove the key',
      password: true,
      ignoreFocusOut: true,
      // An HTTP client quotes a header that it refuses, which would put the key into an error message.
      validateInput: (key) => (/^[!-~]*$/.test(key.trim()) ? undefined : 'A key has no spaces or special letters.'),
    });
    if (typed === undefined) return 'cancelled';
    const [name, key] = [secretName(provider, url), typed.trim()];
    await (key ? this.secrets.store(name, key) : this.secrets.delete(name));
    return key ? 'stored' : 'removed';
  }
}

function secretName(provider: HttpProvider, url: string): string {
  return `apiKey ${provider} ${new URL(url).origin}`;
}
