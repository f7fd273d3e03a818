import type { Found, Source } from '../sources/source';
import type { Passage } from '../text/passage';
import { estimateTokens } from '../text/tokens';
import type { ContextReply, Index, LiveIndex, SearchResult } from './index';
import { passageIn } from './summaries';

const DEFAULT_LIMIT = 10;
const TOKENS_A_RESULT = 400;

/** The index of the files, joined with other sources. A query that no source takes up gets the files' own reply. */
export function withSources(files: LiveIndex, sources: Source[]): LiveIndex {
  const ownerOf = (path: string) => sources.find((source) => source.owns(path));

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
      const found = quick ? { passages: [], notices: [] } : await find(query, limit * TOKENS_A_RESULT, signal);
      const reply = await files.search(query, options, signal);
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
        const reply = await files.context(query, budget, signal);
        return { ...reply, notices: [...notices, ...reply.notices] };
      }
      const left = passages.reduce((tokens, { text }) => tokens - estimateTokens(text), budget);
      const rest = queryForFiles && left > 0 ? await files.context(queryForFiles, left, signal) : undefined;
      const fitting = rest && !rest.weak ? rest.passages : [];
      return { passages: [...passages, ...fitting], ...(trail && { trail }), weak: false, notices };
    },

    async allowed(paths) {
      const own = (source?: Source) => paths.filter((path) => ownerOf(path) === source);
      const found = await Promise.all([files.allowed(own()), ...sources.map((source) => source.allowed(own(source)))]);
      const allowed = new Set(found.flat());
      return paths.filter((path) => allowed.has(path));
    },

    async read(path, range) {
      const source = ownerOf(path);
      if (!source) return files.read(path, range);
      const text = await source.read(path);
      return text === undefined ? undefined : passageIn(path, { text }, range);
    },

    close() {
      for (const source of sources) source.close?.();
      return files.close();
    },
  };
  return Object.assign(Object.create(files) as LiveIndex, joined);
}
