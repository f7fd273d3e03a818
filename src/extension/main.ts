import * as vscode from 'vscode';
import { registerMcp } from './agents/mcp';
import { registerParticipant } from './agents/participant';
import { registerSearchTool } from './agents/search-tool';
import { registerChat } from './chat/register';
import { registerCommand } from './commands';
import { registerEmbeddingKey } from './embedding-key';
import { Explanations } from './hover/explanations';
import { registerHover } from './hover/provider';
import { indexSettings } from './index-settings';
import { Indexes } from './indexes';
import { registerPlaceLinks } from './links';
import { Answerer } from './models/answerer';
import { ApiKeys } from './models/api-keys';
import { Consent } from './models/consent';
import { registerModelCommands } from './models/register';
import { registerTextViews } from './open-passage';
import { Outbound } from './outbound';
import { registerSearch } from './search/register';
import { registerIndexView } from './status/index-view';
import { registerNotices } from './status/notices';
import { registerStatusBar } from './status/status-bar';

let indexes: Indexes | undefined;

const loadEngine = async () => (await import('../engine/client')).spawnIndex;

/** The composition root. It only registers: files are read, and models loaded, elsewhere and later. */
export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('Codecite', { log: true });
  const consent = new Consent(context.globalState);
  const keys = new ApiKeys(context.secrets);
  const outbound = new Outbound(consent, keys);
  indexes = new Indexes(indexSettings(context.asAbsolutePath('dist'), outbound), loadEngine, log);
  const answerer = new Answerer(context, { indexes, consent, keys });
  const assistant = () => answerer.assistant();

  registerModelCommands(context, answerer);
  registerChat(context, { indexes, answerer, log });
  context.subscriptions.push(
    outbound,
    registerCommand('codecite.showLog', () => log.show()),
    registerEmbeddingKey(keys),
    registerStatusBar(indexes),
    registerIndexView(indexes, log),
    registerNotices(indexes, log),
    registerTextViews(indexes),
    registerPlaceLinks(indexes),
    registerSearch(indexes),
    registerHover(indexes, new Explanations(indexes.index, assistant), log),
    registerParticipant(context.extensionUri, indexes, assistant),
    registerSearchTool(indexes),
    registerMcp(indexes),
  );
}

export async function deactivate(): Promise<void> {
  await indexes?.close();
}
