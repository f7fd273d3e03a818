import type * as vscode from 'vscode';
import { offer, registerCommand } from './commands';
import { embeddingServer } from './index-settings';
import type { ApiKeys } from './models/api-keys';

export function registerEmbeddingKey(keys: ApiKeys): vscode.Disposable {
  return registerCommand('codecite.setEmbeddingKey', async () => {
    const server = embeddingServer();
    if (server?.provider !== 'openai') {
      const message =
        'Only an OpenAI-compatible embedder takes a key. Set codecite.embedding.provider to openai first.';
      return void offer('showInformationMessage', message);
    }
    const { serverUrl } = await import('../llm/address');
    await keys.prompt('openai', serverUrl('openai', server.url));
  });
}
