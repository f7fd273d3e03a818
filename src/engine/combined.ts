import { ambiguityNotices } from '../graph/ambiguity';
import { interleave } from '../text/interleave';
import { interleavePassages, type Passage } from '../text/passage';
import { estimateTokens } from '../text/tokens';
import { judgeByRoot } from './combined-claims';
import { mapUnder, workspaceMap } from './combined-map';
import type { Call, CallsReply, ContextReply, Index, IndexStatus, SearchReply, SymbolReply, Trail } from './index';

/** One folder of a workspace. Its prefix is `name/`, or empty where it is the only one. */
export interface Root {
  prefix: string;
  index: Index;
  /** Folders in it that are roots too, each as `path/`. They answer for their own files. */
  nested?: string[];
}

const DEFAULT_LIMIT = 10;

/** The root that a combined path lies in, and the path inside it. */
export function locate<R extends { prefix: string }>(roots: readonly R[], path: string) {
  const root = roots.find(({ prefix }) => path.startsWith(prefix));
  return root && { root, path: path.slice(root.prefix.length) };
}

/** A prefix for each folder name, all different. */
export function prefixesFor(names: string[]): string[] {
  if (names.length === 1) return [''];
  const taken = new Set<string>();
  return names.map((name) => {
    const base = name.replaceAll('/', '-');
    let unique = base;
    for (let copy = 2; taken.has(unique); copy++) unique = `${base}-${copy}`;
    taken.add(unique);
    return `${unique}/`;
  });
}

/** The rest of a path that starts with any prefix which `prefixesFor` may have given a folder of this name. */
export function withoutRootName(path: string, name: string): string | undefined {
  const base = name.replaceAll('/', '-');
  return path.startsWith(base) ? /^(?:-\d+)?\/(.+)/s.exec(path.slice(base.length))?.[1] : undefined;
}

/** Several indexes as one, in which each path starts with its root's prefix. The roots may differ from call to call. */
export function combineIndexes(currentRoots: () => Promise<readonly Root[]>): Index {
  /** A root that fails is left out, unless all do. */
  async function fromEach<T>(ask: (root: Root) => Promise<T>): Promise<T[]> {
    const outcomes = await Promise.allSettled((await currentRoots()).map(ask));
    const values = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    if (values.length === 0 && outcomes[0]?.status === 'rejected') throw outcomes[0].reason;
    return values;
  }

  const searchEach = async (limit: number, ask: (root: Root) => Promise<SearchReply>) => {
    const replies = await fromEach(async (root) => {
      const reply = await ask(root);
      return { ...reply, results: withRootPrefix(root, reply.results) };
    });
    return mergeResults(replies, limit);
  };

  const callsFromEach = async (symbol: string, ask: (index: Index, symbol: string) => Promise<CallsReply>) => {
    const replies = await fromEach(async (root) => {
      const reply = await ask(root.index, symbolFor(root, symbol));
      return { ...reply, ...symbolsWithRootPrefix(root, symbol, reply), calls: callsWithRootPrefix(root, reply.calls) };
    });
    return { calls: replies.flatMap(({ calls }) => calls).sort(testsLast), ...mergeSymbols(symbol, replies) };
  };

  return {
    search: (query, options, signal) =>
      searchEach(options?.limit ?? DEFAULT_LIMIT, (root) => root.index.search(queryFor(root, query), options, signal)),
    similar: (passage, limit, signal) =>
      searchEach(limit, (root) => {
        // In another root the same relative path is another file, and must not be dropped as the passage itself.
        const path = locate([root], passage.path)?.path ?? '';
        return root.index.similar({ ...passage, path }, limit, signal);
      }),
    async context(query, budget, signal) {
      const replies = await fromEach(async (root) => {
        const reply = await root.index.context(queryFor(root, query), budget, signal);
        const map = reply.map && root.prefix ? `In ${root.prefix}\n${reply.map}` : reply.map;
        const trail = reply.trail && { ...reply.trail, entries: withRootPrefix(root, reply.trail.entries) };
        return { ...reply, map, trail, passages: withRootPrefix(root, reply.passages) };
      });
      return mergeContexts(replies, budget);
    },
    async definitions(name, signal) {
      const found = await fromEach(async (root) => withRootPrefix(root, await root.index.definitions(name, signal)));
      return interleave(found);
    },
    async definitionsIn(path) {
      const place = locate(await currentRoots(), path);
      return place ? withRootPrefix(place.root, await place.root.index.definitionsIn(place.path)) : [];
    },
    async completions(typed, limit, signal) {
      const found = await fromEach(async (root) =>
        withRootPrefix(root, await root.index.completions(typed, limit, signal)),
      );
      return interleave(found).slice(0, limit);
    },
    async references(name, signal) {
      const found = await fromEach(async (root) =>
        withRootPrefix(root, await root.index.references(symbolFor(root, name), signal)),
      );
      return interleave(found).sort(testsLast);
    },
    async meaning(name, signal) {
      const place = locate(await currentRoots(), name.path);
      if (!place) return { definitions: [], isCertain: true };
      const reply = await place.root.index.meaning({ ...name, path: place.path }, signal);
      return { ...reply, definitions: withRootPrefix(place.root, reply.definitions) };
    },
    callers: (symbol, signal) => callsFromEach(symbol, (index, inside) => index.callers(inside, signal)),
    callees: (symbol, signal) => callsFromEach(symbol, (index, inside) => index.callees(inside, signal)),
    async trace(symbol, options, signal) {
      const replies = await fromEach(async (root) => {
        const to = options?.to && symbolFor(root, options.to);
        const reply = await root.index.trace(symbolFor(root, symbol), { ...options, to }, signal);
        return {
          ...reply,
          ...symbolsWithRootPrefix(root, symbol, reply),
          steps: callsWithRootPrefix(root, reply.steps),
        };
      });
      const steps = replies.flatMap((reply) => reply.steps);
      return { steps, isCut: replies.some(({ isCut }) => isCut), ...mergeSymbols(symbol, replies) };
    },
    async comments(path) {
      const place = locate(await currentRoots(), path);
      return place ? place.root.index.comments(place.path) : [];
    },
    judge: async (claims, signal) => judgeByRoot(await currentRoots(), claims, signal),
    async outline(limit) {
      return interleave(await fromEach(async (root) => withRootPrefix(root, await root.index.outline(limit)))).slice(
        0,
        limit,
      );
    },
    async map(part = '', signal) {
      const place = locate(await currentRoots(), part);
      if (place) return mapUnder(place.root.prefix, await place.root.index.map(place.path, signal));
      return workspaceMap(await fromEach(async (root) => mapUnder(root.prefix, await root.index.map('', signal))));
    },
    async files() {
      const found = await fromEach(async (root) =>
        (await root.index.files()).filter((path) => owns(root, path)).map((path) => root.prefix + path),
      );
      return found.flat();
    },
    async allowed(paths) {
      const found = await fromEach(async (root) => {
        const inside = paths.flatMap((path) => locate([root], path)?.path ?? []);
        return (await root.index.allowed(inside)).map((path) => root.prefix + path);
      });
      const allowed = new Set(found.flat());
      return paths.filter((path) => allowed.has(path));
    },
    async read(path, range) {
      const place = locate(await currentRoots(), path);
      const passage = await place?.root.index.read(place.path, range);
      return passage && { ...passage, path };
    },
  };
}

/** The combined phase is the first in this list that any index is in. */
const PHASES: IndexStatus['phase'][] = ['failed', 'starting', 'keywords', 'meaning', 'scans', 'paused', 'ready'];

export function combineStatuses(statuses: IndexStatus[]): IndexStatus {
  const phase = PHASES.find((candidate) => statuses.some((status) => status.phase === candidate)) ?? 'ready';
  const running = statuses.flatMap((status) => (status.phase === phase && status.progress) || []);
  const times = running.flatMap(({ secondsLeft }) => secondsLeft ?? []);
  return {
    phase,
    progress: running.length
      ? {
          done: sum(running.map(({ done }) => done)),
          total: sum(running.map(({ total }) => total)),
          secondsLeft: times.length ? Math.max(...times) : undefined,
        }
      : undefined,
    files: sum(statuses.map(({ files }) => files)),
    chunks: sum(statuses.map(({ chunks }) => chunks)),
    embedded: sum(statuses.map(({ embedded }) => embedded)),
    writer: statuses.every(({ writer }) => writer),
    error: statuses.find(({ error }) => error)?.error,
    notices: noticesOf(statuses),
  };
}

/** Each index scales its scores to its own best hit, so a root where nothing fits would otherwise tie for the top. */
function mergeResults(replies: SearchReply[], limit: number): SearchReply {
  const [only, ...others] = replies;
  if (only && others.length === 0) return only;
  const ranked = (weak: boolean) =>
    replies
      .filter((reply) => reply.weak === weak)
      .flatMap(({ results }) => results)
      .sort((a, b) => b.score - a.score);
  return {
    results: [...ranked(false), ...ranked(true)].slice(0, limit),
    weak: replies.every(({ weak }) => weak),
    strength: strongest(replies),
    notices: noticesOf(replies),
    ...(replies.some(({ provisional }) => provisional) && { provisional: true }),
  };
}

/** The root's own notice about ambiguity is dropped: it names paths without their prefix, and knows no other root. */
function symbolsWithRootPrefix(root: Root, written: string, { symbols, notices }: SymbolReply) {
  const own = ambiguityNotices(symbolFor(root, written), symbols);
  return { symbols: withRootPrefix(root, symbols), notices: notices.filter((notice) => !own.includes(notice)) };
}

const testsLast = (a: { inTest?: true }, b: { inTest?: true }) => Number(!!a.inTest) - Number(!!b.inTest);

/** A root that does not know the symbol is left out, unless no root knows it. */
function mergeSymbols(written: string, replies: SymbolReply[]): SymbolReply {
  const knowing = replies.filter(({ suggestions }) => !suggestions);
  const symbols = replies.flatMap((reply) => reply.symbols);
  const isTooAmbiguous = knowing.find((reply) => reply.isTooAmbiguous)?.isTooAmbiguous;
  if (knowing.length > 0)
    return { symbols, isTooAmbiguous, notices: [...ambiguityNotices(written, symbols), ...noticesOf(knowing)] };
  const suggesting = replies.filter(({ suggestions = [] }) => suggestions.length > 0);
  const suggestions = suggesting.flatMap((reply) => reply.suggestions ?? []);
  return { symbols, suggestions, notices: noticesOf(suggesting.length > 0 ? suggesting : replies.slice(0, 1)) };
}

/** The symbol as one root should get it. A location such as `api/src/a.ts:3` must match nothing in any other root. */
const symbolFor = (root: Root, symbol: string) =>
  /:\d+$/.test(symbol) ? (locate([root], symbol)?.path ?? `../${symbol}`) : symbol;

const callsWithRootPrefix = <Item extends Call>(root: Root, calls: Item[]): Item[] =>
  withRootPrefix(root, calls).map((call) => ({
    ...call,
    definition: { ...call.definition, path: root.prefix + call.definition.path },
  }));

export function mergeContexts(replies: ContextReply[], budget: number): ContextReply {
  const [only, ...others] = replies;
  if (only && others.length === 0) return only;
  const weak = replies.every((reply) => reply.weak);
  const fitting = replies.filter((reply) => reply.weak === weak);
  const map = fitting.flatMap((reply) => reply.map ?? []).join('\n\n') || undefined;
  const passages: Passage[] = [];
  let left = budget - estimateTokens(map ?? '');
  for (const passage of interleavePassages(fitting.map((reply) => reply.passages))) {
    const cost = estimateTokens(passage.text);
    if (cost > left) continue;
    left -= cost;
    passages.push(passage);
  }
  return {
    passages,
    map,
    trail: mergeTrails(fitting.flatMap(({ trail }) => trail ?? [])),
    weak,
    strength: strongest(replies),
    unsure: fitting.every(({ unsure }) => unsure),
    english: fitting[0]?.english,
    notices: noticesOf(replies),
  };
}

/** Trails are joined where they answer the same thing. A trail about something else would make the title untrue. */
function mergeTrails(trails: Trail[]): Trail | undefined {
  const first = trails.find(({ entries }) => entries.length > 0);
  if (!first) return undefined;
  const same = trails.filter(({ kind, subject }) => kind === first.kind && subject === first.subject);
  return {
    ...first,
    entries: same.flatMap(({ entries }) => entries),
    omitted: sum(same.map(({ omitted }) => omitted)),
  };
}

/** An index does not know its root's name, so in that root `path:api/src` becomes `path:/src`. */
function queryFor({ prefix }: Root, query: string): string {
  if (!prefix) return query;
  return query.replace(/(?<=(?:^|\s)-?path:)(?:"([^"\n]+)"|([^\s"]+))/g, (written, quoted?: string, bare?: string) => {
    const value = quoted ?? bare ?? '';
    return `${value}/`.toLowerCase().startsWith(prefix.toLowerCase()) ? `"/${value.slice(prefix.length)}"` : written;
  });
}

const owns = ({ nested = [] }: Root, path: string) => !nested.some((folder) => path.startsWith(folder));

function withRootPrefix<T extends { path: string }>(root: Root, items: T[]): T[] {
  if (!root.prefix) return items;
  return items.filter(({ path }) => owns(root, path)).map((item) => ({ ...item, path: root.prefix + item.path }));
}

export const strongest = (replies: { strength?: number }[]) =>
  Math.max(0, ...replies.map(({ strength = 0 }) => strength));

export const noticesOf = (replies: { notices: string[] }[]) => [...new Set(replies.flatMap(({ notices }) => notices))];

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
