import type { Found, Source } from '../sources/source';
import type { Passage } from '../text/passage';
import { estimateTokens } from '../text/tokens';
import type { Workspace } from '../workspace/workspace';
import type { ContextReply, Index, LiveIndex, SearchReply, SearchResult } from './index';
import { overriding } from './overriding';
import { passageIn } from './summaries';

const DEFAULT_LIMIT = 10;
const TOKENS_PER_RESULT = 400;

const ownerIn = (sources: Source[], path: string) => sources.find((source) => source.owns(path));

/** Asks the source that owns each path whether it is allowed. A path that no source owns is checked by `files`. */
async function allowedBy(files: Pick<Source, 'allowed'>, sources: Source[], paths: string[]): Promise<string[]> {
  const owners = paths.map((path) => ownerIn(sources, path) ?? files);
  const asked = [...new Set(owners)].map((owner) => owner.allowed(paths.filter((_, at) => owners[at] === owner)));
  const allowed = new Set((await Promise.all(asked)).flat());
  return paths.filter((path) => allowed.has(path));
}

/** A workspace whose whole listing also has the sources' documents, so that they are indexed. */
export function withDocuments(workspace: Workspace, sources: Source[]): Workspace {
  return {
    ...workspace,
    allowed: (paths) => allowedBy(workspace, sources, paths),
    async list(paths) {
      const listing = await workspace.list(paths);
      const files = listing.files.filter(({ path }) => !ownerIn(sources, path));
      const isWhole = !paths || paths.includes('');
      const documents = isWhole ? await Promise.all(sources.map(async (source) => (await source.list?.()) ?? [])) : [];
      return { ...listing, files: files.concat(...documents) };
    },
  };
}

/** The index of the files, joined with other sources. A query that no source handles gets the files' own reply. */
export function withSources(files: LiveIndex, sources: Source[]): LiveIndex {
  async function withUrl<Item extends Passage & { line?: number }>(passage: Item): Promise<Item> {
    const url = await ownerIn(sources, passage.path)?.urlOf?.(passage.path, passage.line ?? passage.startLine);
    return url ? { ...passage, url } : passage;
  }

  async function searchFiles(...args: Parameters<Index['search']>): Promise<SearchReply> {
    const reply = await files.search(...args);
    return { ...reply, results: await Promise.all(reply.results.map(withUrl)) };
  }

  async function contextOfFiles(...args: Parameters<Index['context']>): Promise<ContextReply> {
    const reply = await files.context(...args);
    return { ...reply, passages: await Promise.all(reply.passages.map(withUrl)) };
  }

  async function find(query: string, budget: number, signal?: AbortSignal): Promise<Found> {
    for (const source of sources) {
      const found = await source.find?.(query, budget, signal);
      if (found) return found;
    }
    return { passages: [], notices: [] };
  }

  const joined: Pick<Index, 'search' | 'context' | 'allowed' | 'read'> & Pick<LiveIndex, 'close'> = {
    async search(query, options = {}, signal) {
      const { limit = DEFAULT_LIMIT, quick } = options;
      const found = quick ? { passages: [], notices: [] } : await find(query, limit * TOKENS_PER_RESULT, signal);
      const reply = await searchFiles(query, options, signal);
      const notices = [...found.notices, ...reply.notices];
      if (found.passages.length === 0) return { ...reply, notices };
      const others = found.queryForFiles === undefined ? [] : reply.results;
      const best = Math.max(1, others[0]?.score ?? 0);
      const resultOf = (passage: Passage): SearchResult => ({ ...passage, score: best, line: passage.startLine });
      const own = found.passages.slice(0, Math.max(Math.ceil(limit / 2), limit - others.length)).map(resultOf);
      return { results: [...own, ...others].slice(0, limit), weak: false, notices };
    },

    async context(query, budget, signal): Promise<ContextReply> {
      const { passages, trail, queryForFiles, notices } = await find(query, budget, signal);
      if (passages.length === 0) {
        const reply = await contextOfFiles(query, budget, signal);
        return { ...reply, notices: [...notices, ...reply.notices] };
      }
      const left = passages.reduce((tokens, { text }) => tokens - estimateTokens(text), budget);
      const rest = queryForFiles && left > 0 ? await contextOfFiles(queryForFiles, left, signal) : undefined;
      const fitting = rest && !rest.weak ? rest.passages : [];
      return { passages: [...passages, ...fitting], ...(trail && { trail }), weak: false, notices };
    },

    allowed: (paths) => allowedBy(files, sources, paths),

    async read(path, range) {
      const source = ownerIn(sources, path);
      if (!source) return files.read(path, range);
      const text = await source.read(path);
      const passage = text === undefined ? undefined : passageIn(path, { text }, range);
      return passage && withUrl(passage);
    },

    close() {
      for (const source of sources) source.close?.();
      return files.close();
    },
  };
  return overriding(files, joined);
}
