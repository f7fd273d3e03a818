import type { Claims } from '../../claims/claim';
import { ProjectJudge } from '../../claims/project-judge';
import { commentsIn } from '../../retrieval/comments';
import { Retriever, type RetrieverParts } from '../../retrieval/retriever';
import { indexedDocument } from '../../store/file-text';
import type { Snapshot } from '../../store/store';
import type { Index } from '../index';
import { passageIn } from '../summaries';

/** An index of one snapshot that never changes. It needs no files: their text is read from its chunks. */
export function editionIndex(snapshot: Snapshot, parts: Omit<RetrieverParts, 'workspace'>): Index {
  const { catalog } = snapshot;
  const fileAt = (path: string) => (catalog.byPath.get(path)?.skipped ? undefined : catalog.byPath.get(path));
  const allowed = (paths: string[]) => Promise.resolve(paths.filter(fileAt));
  const retriever = new Retriever({ ...parts, workspace: { allowed } });
  return {
    search: (query, options = {}) => retriever.search(query, options, snapshot),
    context: (query, budget) => retriever.context(query, budget, snapshot),
    similar: (passage, limit) => retriever.similar(passage, limit, snapshot),
    definitions: (name) => retriever.definitions(name, catalog),
    definitionsIn: (path) => retriever.definitionsIn(path, catalog),
    completions: (typed, limit) => retriever.completions(typed, limit, catalog),
    map: (part = '') => retriever.map(part, catalog),
    references: (name) => retriever.references(name, catalog),
    meaning: (place) => retriever.meaning(place, catalog),
    callers: async (symbol) => (await retriever.calls(catalog)).callers(symbol),
    callees: async (symbol) => (await retriever.calls(catalog)).callees(symbol),
    trace: async (symbol, options = {}) => (await retriever.calls(catalog)).trace(symbol, options),
    comments: (path) => commentsIn(path, catalog),
    async judge(claims: Claims, signal) {
      const judge = new ProjectJudge(await retriever.graphOf(catalog), async (paths) => new Set(await allowed(paths)));
      return judge.judge(claims, signal);
    },
    outline: (limit) => retriever.outline(limit, catalog),
    files: () => allowed(catalog.files.map(({ path }) => path)),
    allowed,
    async read(path, range) {
      const file = fileAt(path);
      return file && passageIn(path, await indexedDocument(file, catalog), range);
    },
  };
}
