// Files of the team server, as documents that cannot be edited.
import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import { TEAM_PREFIX } from '../../engine/team/paths';
import type { TeamAccess } from './team-access';

const SCHEME = 'codecite-team';

/** It ends in the file's own name, from which the editor knows its language. */
export const remoteUriOf = (path: string) =>
  vscode.Uri.from({ scheme: SCHEME, path: `/${path.slice(TEAM_PREFIX.length)}` });

/** Its error tells the user whether the server is down or the file is gone. */
export async function remoteTextOf(access: TeamAccess, path: string): Promise<string> {
  const file = await (await (await access.team()).wholeIndex()).read(path);
  if (!file) throw new Error(`${path} is no longer on the team server, or your token can no longer read it.`);
  return file.text;
}

/** The editor keeps a document's text for minutes after its tab has closed, so each text gets a URI of its own. */
export async function openRemote(access: TeamAccess, path: string): Promise<vscode.TextDocument> {
  const query = createHash('sha256')
    .update(await remoteTextOf(access, path))
    .digest('hex')
    .slice(0, 8);
  return vscode.workspace.openTextDocument(remoteUriOf(path).with({ query }));
}

export function registerRemoteFiles(access: TeamAccess): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: ({ path }) => remoteTextOf(access, TEAM_PREFIX + path.slice(1)),
  });
}
