import { messageOf } from '../../text/errors';
import type { Index, SymbolReply } from '../index';
import { overriding } from '../overriding';
import { isOnTeamServer } from './paths';
import type { RemoteIndex } from './remote-index';
import { repoFilterIn } from './repo-filter';
import type { LocalFolder, Team } from './team';
import { contextTogether, searchTogether, type Weighed } from './together';

export interface TeamLink {
  /** Whether the user has named a server at all. */
  isSet(): boolean;
  /** Throws an error for the user if the server may not be used. */
  team(): Promise<Team>;
  /** Empty for all. */
  chosen(): string[];
  folders(): Promise<LocalFolder[]>;
}

/**
 * The server's results weigh less, since a question is more often about the open workspace than about another team's
 * code.
 */
const REMOTE_PRIOR = 0.8;
const DEFAULT_LIMIT = 10;
const NO_REPOSITORY = 'No chosen repository and no open folder passes the repo: filter.';

const localOnly = (error: unknown) => `${messageOf(error)} Only local files were searched.`;

/** A local index and a team server as one. Whatever becomes of the server, the local one answers. */
export function withTeam<Local extends Index>(local: Local, link: TeamLink): Local {
  const view = async () => (await link.team()).viewFrom(await link.folders(), link.chosen());

  /** The replies of both sides, as far as the query's `repo:` filter wants them. */
  async function fromBoth<Reply>(query: string, ask: (index: RemoteIndex, query: string) => Promise<Reply>) {
    const filter = repoFilterIn(query);
    const notices: string[] = [];
    const note = (error: unknown) => void notices.push(localOnly(error));
    const viewing = view().catch(note);
    const askRemote = async () => {
      const seen = await viewing;
      const names = seen?.remote.filter((name) => filter.passes(name)) ?? [];
      // A query that is only a filter asks for the repository's main files.
      const asked = filter.rest || 'kind:code';
      return seen && names.length > 0 ? ask(seen.indexOf(names), asked).catch(note) : undefined;
    };
    const askLocal = async () => {
      const folders = await link.folders();
      const copies = filter.rest === query.trim() ? [] : ((await viewing)?.checkedOut ?? []);
      const wanted = folders.filter(({ name, prefix }) =>
        filter.passes(copies.find((copy) => copy.prefix === prefix)?.name ?? name),
      );
      const within = wanted.length < folders.length ? wanted.map(({ prefix }) => ` path:"${prefix}"`).join('') : '';
      return wanted.length > 0 ? ask(local, filter.rest + within) : undefined;
    };
    const [found, remote] = await Promise.all([askLocal(), askRemote()]);
    const own = found ?? (notices.length > 0 ? await ask(local, filter.rest) : undefined);
    const shadowed = (await viewing)?.shadowed ?? [];
    const isOnlyRemote = ({ path }: { path: string }) => !shadowed.some((start) => path.startsWith(start));
    return { own, remote, isOnlyRemote, notices: own || remote ? notices : [NO_REPOSITORY] };
  }

  const weighed = <Reply>(own?: Reply, remote?: Reply): Weighed<Reply>[] => [
    ...(own ? [{ reply: own, prior: 1 }] : []),
    ...(remote ? [{ reply: remote, prior: REMOTE_PRIOR }] : []),
  ];

  /** Looks a name up locally, and asks the server only if the workspace does not know it. */
  async function lookUp<Reply>(
    symbol: string,
    ask: (index: RemoteIndex) => Promise<Reply>,
    isKnown: (reply: Reply) => boolean,
    noted: (reply: Reply, notice: string) => Reply = (reply) => reply,
  ): Promise<Reply> {
    const own = await ask(local);
    const isLocalPlace = /:\d+$/.test(symbol) && !isOnTeamServer(symbol);
    if (isKnown(own) || isLocalPlace || !link.isSet()) return own;
    try {
      const seen = await view();
      const remote = seen.remote.length > 0 ? await ask(seen.indexOf(seen.remote)) : own;
      return isKnown(remote) ? remote : own;
    } catch (error) {
      return noted(own, localOnly(error));
    }
  }

  const inGraph = <Reply extends SymbolReply>(symbol: string, ask: (index: RemoteIndex) => Promise<Reply>) =>
    lookUp(
      symbol,
      ask,
      ({ symbols }) => symbols.length > 0,
      (reply, notice) => ({ ...reply, notices: [...reply.notices, notice] }),
    );

  /**
   * Asks the server and ignores a failure, since the search that came with this call has told the user that the server
   * is down.
   */
  const remotely = async <Reply>(ask: (index: RemoteIndex) => Promise<Reply>) =>
    link.isSet()
      ? link
          .team()
          .then(async (team) => ask(await team.wholeIndex()))
          .catch(() => undefined)
      : undefined;

  const both: RemoteIndex = {
    async search(query, options, signal) {
      if (!link.isSet()) return local.search(query, options, signal);
      const { own, remote, isOnlyRemote, notices } = await fromBoth(query, (index, rest) =>
        index.search(rest, options, signal),
      );
      const others = remote && { ...remote, results: remote.results.filter(isOnlyRemote) };
      const reply = searchTogether(weighed(own, others), options?.limit ?? DEFAULT_LIMIT);
      return { ...reply, notices: [...notices, ...reply.notices] };
    },
    async context(query, budget, signal) {
      if (!link.isSet()) return local.context(query, budget, signal);
      const { own, remote, isOnlyRemote, notices } = await fromBoth(query, (index, rest) =>
        index.context(rest, budget, signal),
      );
      // "What does this project do?" is about the workspace.
      const others = remote && !own?.map ? { ...remote, passages: remote.passages.filter(isOnlyRemote) } : undefined;
      const reply = contextTogether(weighed(own, others), budget);
      return { ...reply, notices: [...notices, ...reply.notices] };
    },
    definitions: (name, signal) =>
      lookUp(
        name,
        (index) => index.definitions(name, signal),
        (all) => all.length > 0,
      ),
    references: (name, signal) =>
      lookUp(
        name,
        (index) => index.references(name, signal),
        (all) => all.length > 0,
      ),
    callers: (symbol, signal) => inGraph(symbol, (index) => index.callers(symbol, signal)),
    callees: (symbol, signal) => inGraph(symbol, (index) => index.callees(symbol, signal)),
    trace: (symbol, options, signal) => inGraph(symbol, (index) => index.trace(symbol, options, signal)),
    async allowed(paths) {
      const remote = paths.some(isOnTeamServer) ? await remotely((index) => index.allowed(paths)) : [];
      const allowed = new Set([...(await local.allowed(paths)), ...(remote ?? [])]);
      return paths.filter((path) => allowed.has(path));
    },
    read: (path, range) =>
      isOnTeamServer(path) ? remotely((index) => index.read(path, range)) : local.read(path, range),
  };
  // A class keeps its other methods on its prototype.
  return overriding(local, both);
}
