import * as vscode from 'vscode';
import { useRoute } from '../llm/route';
import { registerMcp } from './agents/mcp';
import { registerParticipant } from './agents/participant';
import { registerTools } from './agents/tools';
import { registerChat } from './chat/register';
import { registerCommand } from './commands';
import { Explanations } from './hover/explanations';
import { registerHover } from './hover/provider';
import { Indexes } from './indexes';
import { registerPlaceLinks } from './links';
import { registerManual } from './manual';
import { registerMap } from './map/register';
import { Answerer } from './models/answerer';
import { ApiKeys } from './models/api-keys';
import { Consent } from './models/consent';
import { byEditor } from './models/editor-route';
import { registerModelCommands } from './models/register';
import { registerTextViews } from './open-passage';
import { Outbound } from './outbound';
import { showSearch } from './search/palette';
import { showSimilar } from './search/similar';
import { registerSites } from './sites/register';
import { registerIndexView } from './status/index-view';
import { registerNotices } from './status/notices';
import { registerStatusBar } from './status/status-bar';
import { registerTeamCommands } from './team/commands';
import { registerRemoteFiles } from './team/remote-files';
import { TeamAccess } from './team/team-access';

let running: Indexes | undefined;

/** The composition root. It only registers: files are read, and models loaded, elsewhere and later. */
export function activate(context: vscode.ExtensionContext): void {
  useRoute(byEditor);
  const log = vscode.window.createOutputChannel('Codecite', { log: true });
  const consent = new Consent(context.globalState);
  const keys = new ApiKeys(context.secrets);
  const outbound = new Outbound(consent, keys);
  const team = new TeamAccess(context.secrets, consent);
  const indexes = (running = new Indexes(context.asAbsolutePath('dist'), outbound, log, team));
  const answerer = new Answerer(indexes, consent, keys, context.globalStorageUri.fsPath);

  context.subscriptions.push(
    outbound,
    registerCommand('codecite.showLog', () => log.show()),
    registerManual(context.extensionUri),
    registerModelCommands(answerer),
    registerChat(context, { indexes, answerer, log }),
    registerMap(context, indexes, answerer),
    registerStatusBar(indexes),
    registerIndexView(indexes, log),
    registerNotices(indexes, log),
    registerTextViews(indexes),
    registerTeamCommands(team),
    registerRemoteFiles(team),
    registerPlaceLinks(indexes),
    registerCommand('codecite.search', (query: unknown) => showSearch(indexes, query)),
    registerCommand('codecite.findSimilar', () => showSimilar(indexes)),
    registerHover(indexes, new Explanations(indexes.local, answerer), log),
    registerParticipant(context.extensionUri, indexes, answerer),
    registerTools(indexes),
    registerMcp(indexes),
    registerSites(indexes, context.secrets),
  );
}

export async function deactivate(): Promise<void> {
  await running?.close();
}
