import { TeamConnection, type TeamServer } from './connection';
import { checkoutAt } from './git';
import { TEAM_PREFIX } from './paths';
import { remoteIndex, repositoriesAt, type RemoteIndex } from './remote-index';
import type { RepositoryStatus } from './replies';

/** A folder of the workspace. Its prefix starts its paths. */
export interface LocalFolder {
  name: string;
  prefix: string;
  root: string;
}

/** A team server as one workspace sees it. */
export interface TeamView {
  /** The chosen repositories that the token can read and the workspace does not hold. */
  remote: string[];
  /** The repositories that the workspace holds, each with the prefix of its folder. */
  checkedOut: { name: string; prefix: string }[];
  /**
   * The prefixes of the remote paths that the workspace has locally. They matter where only a part of a repository is
   * open.
   */
  shadowed: string[];
  indexOf(repositories: string[]): RemoteIndex;
}

const LIST_AGAIN_MS = 30_000;

/** A connection, with what it has learnt of the server's repositories and of the workspace's folders. */
export class Team {
  private readonly connection: TeamConnection;
  private readonly checkouts = new Map<string, ReturnType<typeof checkoutAt>>();
  private listed?: { repositories: RepositoryStatus[]; time: number };

  constructor(server: TeamServer) {
    this.connection = new TeamConnection(server);
  }

  async repositories(): Promise<RepositoryStatus[]> {
    if (!this.listed || Date.now() - this.listed.time > LIST_AGAIN_MS)
      this.listed = { repositories: await repositoriesAt(this.connection), time: Date.now() };
    return this.listed.repositories;
  }

  /** If `chosen` is empty, all repositories are used. */
  async viewFrom(folders: LocalFolder[], chosen: string[]): Promise<TeamView> {
    const all = await this.repositories();
    const local = await Promise.all(
      folders.map(async (folder) => ({ ...folder, ...(await this.checkout(folder.root)) })),
    );
    // Two teams may each have an "api", so a name decides only where git cannot.
    const copies = all.flatMap(({ name, origin }) =>
      local.flatMap(({ origins, prefix, inside, ...folder }) => {
        if (origin && origins.length > 0) return origins.includes(origin) ? { name, prefix, inside } : [];
        return folder.name.toLowerCase() === name.toLowerCase() ? { name, prefix, inside: '' } : [];
      }),
    );
    const checkedOut = copies.filter(({ inside }) => !inside);
    const isWanted = (name: string) => chosen.length === 0 || chosen.includes(name);
    return {
      remote: all.flatMap(({ name }) => (isWanted(name) && !checkedOut.some((copy) => copy.name === name) ? name : [])),
      checkedOut,
      shadowed: copies.map(({ name, inside }) => `${TEAM_PREFIX}${name}/${inside}`),
      indexOf: (repositories) => remoteIndex(this.connection, repositories),
    };
  }

  /** An index of all repositories. It is for a citation, which may be of any repository that the token can read. */
  async wholeIndex(): Promise<RemoteIndex> {
    return remoteIndex(
      this.connection,
      (await this.repositories()).map(({ name }) => name),
    );
  }

  private checkout(root: string) {
    const checkout = this.checkouts.get(root) ?? checkoutAt(root);
    this.checkouts.set(root, checkout);
    return checkout;
  }
}
