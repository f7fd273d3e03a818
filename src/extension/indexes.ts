import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { combineIndexes, combineStatuses, locate, prefixesFor, withoutRootName } from '../engine/combined';
import type { Index, IndexStatus } from '../engine/index';
import { isOnTeamServer } from '../engine/team/paths';
import { withTeam } from '../engine/team/with-team';
import { messageOf } from '../text/errors';
import { indexableFolders, whyUnavailable, type Unavailable } from './availability';
import type { FolderIndex } from './folder-index';
import { onDidChangeOptions, optionsFor } from './index-settings';
import type { Outbound } from './outbound';
import { relativePath } from './relative-path';
import { remoteUriOf } from './team/remote-files';
import type { TeamAccess } from './team/team-access';

export interface WorkspaceRoot {
  name: string;
  prefix: string;
  folder: FolderIndex;
}

/** The indexes of all workspace folders. With several folders, each path starts with its folder's name. */
export class Indexes {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  private current: WorkspaceRoot[] = [];
  /**
   * The first step waits for the next turn of the event loop, so that activation and starting the engines block the
   * extension host twice briefly rather than once for longer.
   */
  private settled: Promise<void> = setImmediate();

  /** Fires when `status`, `unavailable` or `roots` may have changed. */
  readonly onDidChange = this.changes.event;

  /** Stays valid as folders and settings change. Without a folder to index it finds nothing. */
  readonly local: Index = combineIndexes(async () => {
    await this.settled;
    return this.current.map(({ prefix, folder }) => ({
      prefix,
      index: folder.live,
      nested: folder.options.nestedRoots?.map((path) => `${path}/`),
    }));
  });

  /**
   * The local index joined with the team server, if the user has one. It is for what the user asks, and not for a
   * hover.
   */
  readonly index: Index = withTeam(this.local, {
    isSet: () => this.team.address !== '',
    team: () => this.team.team(),
    chosen: () => this.team.chosen,
    folders: async () => {
      await this.settled;
      return this.current.map(({ name, prefix, folder }) => ({ name, prefix, root: folder.options.root }));
    },
  });

  constructor(
    private readonly assets: string,
    private readonly outbound: Outbound,
    private readonly log: vscode.LogOutputChannel,
    readonly team: TeamAccess,
  ) {
    const follow = () => void this.enqueue(() => this.followWorkspace());
    this.subscriptions = [
      this.changes,
      outbound.onDidChange(follow),
      onDidChangeOptions(follow),
      vscode.workspace.onDidChangeWorkspaceFolders(follow),
      vscode.workspace.onDidGrantWorkspaceTrust(follow),
    ];
    follow();
  }

  get roots(): readonly WorkspaceRoot[] {
    return this.current;
  }

  get status(): IndexStatus {
    const status = combineStatuses(this.current.map(({ folder }) => folder.status));
    return this.current.length === 0 && indexableFolders().length > 0 ? { ...status, phase: 'starting' } : status;
  }

  get unavailable(): Unavailable | undefined {
    return whyUnavailable(this.current.map(({ folder }) => folder.status));
  }

  uriOf(path: string): vscode.Uri | undefined {
    if (isOnTeamServer(path)) return remoteUriOf(path);
    const place = locate(this.current, path);
    if (!place || place.path.split('/').includes('..')) return undefined;
    const { uri } = place.root.folder;
    return uri.with({ path: `${uri.path.replace(/\/$/, '')}/${place.path}` });
  }

  /** The indexed files that a path in an earlier answer may mean. A root's name is added or dropped as roots come and go. */
  async currentPaths(path: string): Promise<string[]> {
    if (isOnTeamServer(path)) return (await (await this.team.team()).wholeIndex()).allowed([path]);
    await this.settled;
    const renamed = this.current.flatMap(({ name, prefix }) => {
      const inside = withoutRootName(path, name);
      return [...(prefix ? [prefix + path] : []), ...(inside ? [prefix + inside] : [])];
    });
    // A folder that has become a root of its own has taken its files with it.
    const owned = [path, ...renamed].map((candidate) => {
      const uri = this.uriOf(candidate);
      return (uri && this.pathOf(uri)) ?? candidate;
    });
    return this.index.allowed([...new Set(owned)]);
  }

  /** The path of a file or folder in the workspace, indexed or not. With nested roots, the innermost one is used. */
  pathOf(uri: vscode.Uri): string | undefined {
    const places = this.current.flatMap(({ prefix, folder }) => {
      const inside = relativePath(folder.uri, uri);
      return inside === undefined ? [] : [{ prefix, inside }];
    });
    const [place] = places.sort((a, b) => a.inside.length - b.inside.length);
    return place && place.prefix + place.inside;
  }

  /** Starts each engine anew, on the index as it is on disk. */
  restart(): Promise<void> {
    return this.enqueue(async () => {
      await this.closeAll();
      await this.followWorkspace();
    });
  }

  async close(): Promise<void> {
    vscode.Disposable.from(...this.subscriptions).dispose();
    await this.enqueue(() => this.closeAll());
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.settled = this.settled.then(step).catch((error) => this.log.error(messageOf(error)));
    return this.settled;
  }

  private async closeAll(): Promise<void> {
    await Promise.all(this.current.map(({ folder }) => folder.close()));
    this.current = [];
  }

  /** Keeps each index whose folder and options are as they were, and replaces the rest. */
  private async followWorkspace(): Promise<void> {
    const { FolderIndex } = await import('./folder-index');
    const folders = indexableFolders();
    const prefixes = prefixesFor(folders.map(({ name }) => name));
    const wanted = await Promise.all(
      folders.map(async (folder) => {
        const options = await optionsFor(folder, this.assets, this.outbound);
        const kept = this.current.find((root) => isDeepStrictEqual(root.folder.options, options))?.folder;
        return { name: folder.name, uri: folder.uri, options, kept };
      }),
    );
    const stale = this.current.filter(({ folder }) => !wanted.some(({ kept }) => kept === folder));
    await Promise.all(stale.map(({ folder }) => folder.close()));
    this.current = wanted.map(({ name, uri, options, kept }, position) => ({
      name,
      prefix: prefixes[position] ?? '',
      folder: kept ?? new FolderIndex(uri, options, this.log, () => this.changes.fire()),
    }));
    this.changes.fire();
  }
}
