// Uses the team server that "codecite connect" has saved.
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Command } from 'commander';
import envPaths from 'env-paths';
import type { LiveIndex } from '../engine/index';
import { teamUrlOf, type TeamServer } from '../engine/team/connection';
import { Team } from '../engine/team/team';
import { withTeam } from '../engine/team/with-team';
import { remoteHostOf } from '../llm/address';
import { codeOf } from '../text/errors';
import { note } from './terminal';

export interface SavedTeam extends TeamServer {
  repositories: string[];
}

export const TOKEN_VARIABLE = 'CODECITE_TEAM_TOKEN';

export const savedTeamFile = () =>
  path.join(process.env.CODECITE_CONFIG_DIR || envPaths('codecite', { suffix: '' }).config, 'team.json');

export async function readSavedTeam(): Promise<SavedTeam | undefined> {
  try {
    const { url, token, repositories } = JSON.parse(
      (await fs.readFile(savedTeamFile(), 'utf8')).trim(),
    ) as Partial<SavedTeam>;
    const names = Array.isArray(repositories) ? repositories : [];
    return { url: teamUrlOf(url ?? ''), token: typeof token === 'string' ? token : undefined, repositories: names };
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') note(`${savedTeamFile()} cannot be read. Run "codecite connect" again.`);
    return undefined;
  }
}

/** Only a command with this option uses the server. */
export const withTeamOption = (command: Command) =>
  command.option('--no-team', 'leave out the team server that "codecite connect" named');

/** The index, with the team server beside it if the user has connected to one. */
export async function withSavedTeam(index: LiveIndex, command: Command): Promise<LiveIndex> {
  const flags = command.opts<{ team?: boolean; localOnly?: boolean; root: string }>();
  const saved = flags.team ? await readSavedTeam() : undefined;
  if (!saved) return index;
  const team = new Team({ url: saved.url, token: saved.token ?? process.env[TOKEN_VARIABLE] });
  const root = await fs.realpath(flags.root);
  const host = remoteHostOf(saved.url);
  const isForbidden = host && (flags.localOnly ?? process.env.CODECITE_LOCAL_ONLY !== undefined);
  return withTeam(index, {
    isSet: () => true,
    team: () => (isForbidden ? Promise.reject(new Error(`--local-only forbids ${host}.`)) : Promise.resolve(team)),
    chosen: () => saved.repositories,
    folders: () => Promise.resolve([{ name: path.basename(root), prefix: '', root }]),
  });
}
