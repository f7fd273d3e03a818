import { inGroups } from '../../text/groups';
import type { Passage } from '../../text/passage';
import { locate } from '../combined';
import type {
  CallsReply,
  ContextReply,
  FileReferences,
  Index,
  SearchReply,
  SymbolDefinition,
  TraceReply,
} from '../index';
import type { RouteName, TeamConnection } from './connection';
import { TEAM_PREFIX } from './paths';
import type { RepositoryStatus } from './replies';
import { withPlaces } from './together';

/** The part of `Index` that a server is asked. The rest would send it the text of local files, as `judge` does. */
export type RemoteIndex = Pick<
  Index,
  'search' | 'context' | 'definitions' | 'references' | 'callers' | 'callees' | 'trace' | 'allowed' | 'read'
>;

const MAX_RESULTS = 100;
const LARGEST_BUDGET = 100_000;
const LONGEST_QUERY = 20_000;
const FILES_PER_REQUEST = 200;

export async function repositoriesAt(connection: TeamConnection): Promise<RepositoryStatus[]> {
  return (await connection.call('status'))?.repositories ?? [];
}

/** Some of a server's repositories. Each path is `team:`, the repository's name, `/` and the path inside it. */
export function remoteIndex(connection: TeamConnection, repositories: string[]): RemoteIndex {
  const roots = repositories.map((name) => ({ name, prefix: `${TEAM_PREFIX}${name}/` }));
  const fileOf = (path: string) => {
    const place = locate(roots, path);
    return place && { repository: place.root.name, path: place.path };
  };
  const withoutTeamPrefix = (symbol: string) => (fileOf(symbol) ? symbol.slice(TEAM_PREFIX.length) : symbol);

  async function call<Reply>(name: RouteName, body: object, signal?: AbortSignal): Promise<Reply | undefined> {
    return withPlaces(await connection.call(name, body, signal), (place) => ({
      path: `${TEAM_PREFIX}${(place as { repository?: string }).repository}/${place.path}`,
    })) as Reply | undefined;
  }

  async function ask<Reply>(name: RouteName, body: object, signal?: AbortSignal): Promise<Reply> {
    const reply = await call<Reply>(name, { ...body, repositories }, signal);
    if (!reply) throw new Error('The team server no longer offers the chosen repositories. Choose them again.');
    return reply;
  }

  return {
    search(query, { limit = 10, quick, explain } = {}, signal) {
      const body = { query: query.slice(0, LONGEST_QUERY), limit: Math.min(limit, MAX_RESULTS), quick, explain };
      return ask<SearchReply>('search', body, signal);
    },
    async context(query, budget, signal) {
      const body = { query: query.slice(0, LONGEST_QUERY), budget: Math.min(Math.ceil(budget), LARGEST_BUDGET) };
      const reply = await ask<ContextReply>('context', body, signal);
      return { ...reply, map: reply.map?.replace(/^In (?=.*\/$)/gm, `In ${TEAM_PREFIX}`) };
    },
    definitions: async (name, signal) =>
      (await ask<{ definitions: SymbolDefinition[] }>('definitions', { name }, signal)).definitions,
    references: async (name, signal) =>
      (await ask<{ references: FileReferences[] }>('references', { name: withoutTeamPrefix(name) }, signal)).references,
    callers: (symbol, signal) => ask<CallsReply>('callers', { symbol: withoutTeamPrefix(symbol) }, signal),
    callees: (symbol, signal) => ask<CallsReply>('callees', { symbol: withoutTeamPrefix(symbol) }, signal),
    trace: (symbol, options, signal) =>
      ask<TraceReply>(
        'trace',
        { ...options, symbol: withoutTeamPrefix(symbol), to: options?.to && withoutTeamPrefix(options.to) },
        signal,
      ),
    async allowed(paths) {
      const groups = inGroups(
        paths.flatMap((path) => fileOf(path) ?? []),
        FILES_PER_REQUEST,
      );
      const replies = await Promise.all(
        groups.map((files) => call<{ files: { path: string }[] }>('indexed', { files })),
      );
      return replies.flatMap((reply) => reply?.files.map(({ path }) => path) ?? []);
    },
    async read(path, range) {
      const file = fileOf(path);
      const lines = range && { startLine: Math.max(1, range.startLine), endLine: Math.min(range.endLine, 2 ** 31) };
      const reply = file && (await call<Passage & { ms?: number }>('lines', { ...file, ...lines }));
      delete reply?.ms;
      return reply;
    },
  };
}
