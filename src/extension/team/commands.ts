import * as vscode from 'vscode';
import { faultOfToken, teamUrlOf } from '../../engine/team/connection';
import type { RepositoryStatus } from '../../engine/team/replies';
import { Team } from '../../engine/team/team';
import { remoteHostOf } from '../../llm/address';
import { messageOf } from '../../text/errors';
import { offer, registerCommand } from '../commands';
import { withoutIcons } from '../literal';
import { saveSetting } from '../user-settings';
import type { TeamAccess } from './team-access';

function faultOfAddress(written: string): string | undefined {
  try {
    teamUrlOf(written);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

async function choose(repositories: RepositoryStatus[], chosen: string[]): Promise<void> {
  if (repositories.length === 0) throw new Error("The token can read no repository. Ask the server's administrator.");
  const rows = repositories.map(({ name, state, commit, files, error }) => ({
    name,
    label: withoutIcons(name),
    description: withoutIcons([commit?.slice(0, 8), files > 0 ? `${files} files` : state].filter(Boolean).join(' · ')),
    detail: error && withoutIcons(`The last refresh failed. ${error}`),
    picked: chosen.length === 0 || chosen.includes(name),
  }));
  const title = 'Repositories to search beside the workspace';
  const picked = await vscode.window.showQuickPick(rows, { title, canPickMany: true, ignoreFocusOut: true });
  if (!picked) return;
  if (picked.length === 0) throw new Error('Choose at least one, or run "Codecite: Disconnect from Team Server".');
  // With all picked, those that are added later count too.
  await saveSetting('team.repositories', picked.length < rows.length ? picked.map(({ name }) => name) : undefined);
}

/** Nothing is stored before the server has accepted the token. */
async function connect(access: TeamAccess): Promise<void> {
  const written = await vscode.window.showInputBox({
    title: "The team server's address",
    placeHolder: 'https://codecite.example.com',
    value: access.address,
    ignoreFocusOut: true,
    validateInput: faultOfAddress,
  });
  if (!written) return;
  const url = teamUrlOf(written);
  if (!(await access.askConsent(url))) return;
  const stored = await access.tokenFor(url);
  const caution = url.startsWith('http:') && remoteHostOf(url) ? ' This address is not encrypted.' : '';
  const typed = await vscode.window.showInputBox({
    title: `Token for ${new URL(url).host}`,
    prompt: `It is kept in the editor's secret storage and sent only to this server.${caution}`,
    placeHolder: stored ? 'Leave it empty to keep the stored one' : "From the server's administrator",
    password: true,
    ignoreFocusOut: true,
    validateInput: faultOfToken,
  });
  if (typed === undefined) return;
  const token = typed.trim() || stored || '';
  const repositories = await new Team({ url, token }).repositories();
  await access.setToken(url, token);
  if (url !== access.address) await saveSetting('team.repositories', undefined);
  await saveSetting('team.url', url);
  await choose(repositories, access.chosen);
  void offer(
    'showInformationMessage',
    `Search and chat now also ask ${new URL(url).host}. Narrow them with repo:NAME.`,
  );
}

async function disconnect(access: TeamAccess): Promise<void> {
  const { address } = access;
  await saveSetting('team.url', undefined);
  await saveSetting('team.repositories', undefined);
  if (!faultOfAddress(address)) await access.setToken(teamUrlOf(address), '');
  void offer(
    'showInformationMessage',
    address ? 'The team server and its token are forgotten.' : 'No team server is set.',
  );
}

export function registerTeamCommands(access: TeamAccess): vscode.Disposable {
  return vscode.Disposable.from(
    registerCommand('codecite.connectTeam', () => connect(access)),
    registerCommand('codecite.chooseRepositories', async () =>
      choose(await (await access.team()).repositories(), access.chosen),
    ),
    registerCommand('codecite.disconnectTeam', () => disconnect(access)),
  );
}
