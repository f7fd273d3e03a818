// What belongs to a part without being its code: its docs, its tests and the comment that describes it.
import { KEYS } from '../../chunking/facts/name-keys';
import { sentencesOf } from '../../chunking/syntax/summary';
import { labelOf } from '../../graph/describe';
import type { CodeGraph } from '../../graph/graph';
import type { CodeSymbol } from '../../graph/source-file';
import type { IndexedFile } from '../../store/records';
import { termsOf } from '../../text/words';
import { moduleOf, fileLookupOf } from '../ranking/file-lookup';
import type { Cluster } from './folders';
import type { MapPart } from './replies';

const MAX_LISTED = 4;
const MAX_NAMING_FILES = 6;
const LONGEST_DESCRIPTION = 160;
const LINES_TO_DOCSTRING = 15;
/** A file is listed from a score of 2. */
const SCORES = { sameName: 3, nameWithin: 1, inFolder: 2, usesSymbol: 1, least: 2 };
/** Matches folders whose names say nothing about their contents. */
const GENERIC_FOLDER = /(?:(?:^|\/)(?:src|lib|source|main|java|kotlin|include))+\/$/;
const TEST_TERMS = new Set(termsOf('test tests spec'));

const nameTermsOf = (path: string) => termsOf(moduleOf(path).replace(/^.*\//, ''));

/** `files` are its code, the most important first. */
export function companionsOf(graph: CodeGraph, cluster: Cluster, files: IndexedFile[], symbols: CodeSymbol[]) {
  const { catalog } = graph.sources;
  const { filesByNameTerm, filesByFolderTerm } = fileLookupOf(catalog);
  const scores = new Map<IndexedFile, number>();
  const add = (file: IndexedFile, score: number) => scores.set(file, (scores.get(file) ?? 0) + score);

  const home = cluster.kind === 'folder' ? cluster.path.replace(GENERIC_FOLDER, '/') : undefined;
  const homeTerms = home ? nameTermsOf(home.slice(0, -1)) : [];
  const names = [homeTerms, ...files.slice(0, MAX_NAMING_FILES).map(({ path }) => nameTermsOf(path))];
  names.forEach((terms, at) => {
    for (const file of filesByNameTerm.get(terms[0] ?? '') ?? []) {
      const own = nameTermsOf(file.path).filter((term) => !TEST_TERMS.has(term));
      if (!terms.every((term) => own.includes(term))) continue;
      // Within a folder, a file's name such as `core` or `utils` is too often another folder's too.
      const isDistinctive = !home || at === 0;
      const isSame = own.length <= terms.length;
      add(file, (isSame && isDistinctive ? SCORES.sameName : SCORES.nameWithin) + 1 / (2 + at));
    }
  });
  for (const file of filesByFolderTerm.get(homeTerms[0] ?? '') ?? []) add(file, SCORES.nameWithin);
  if (home && home !== '/') {
    for (const file of catalog.files)
      if (file.path.startsWith(home)) add(file, SCORES.inFolder + 1 / file.path.split('/').length);
  }
  for (const { name, file } of symbols) {
    if (graph.sources.withKey(KEYS.defines(name), file.rules).length > 1) continue;
    for (const user of graph.sources.withKey(KEYS.uses(name), file.rules)) add(user, SCORES.usesSymbol);
  }

  const best = (accepts: (file: IndexedFile) => boolean) =>
    [...scores]
      .filter(([file, score]) => score >= SCORES.least && accepts(file))
      .sort(([a, ofA], [b, ofB]) => ofB - ofA || b.chunks.length - a.chunks.length)
      .slice(0, MAX_LISTED)
      .map(([{ path }]) => path);
  return {
    docs: best(({ role, path }) => role === 'docs' && !/licen[cs]e/i.test(path)),
    tests: best(({ role, category }) => role === 'test' && category === 'code'),
  };
}

/** The first sentence of the comment on a definition. */
export async function descriptionOf(graph: CodeGraph, symbol: CodeSymbol): Promise<MapPart['description']> {
  const { catalog } = graph.sources;
  const { file, startLine, line } = symbol;
  const chunks = catalog.byPath.get(file.path)?.chunks ?? [];
  const around = await catalog.fetch(
    chunks.filter((chunk) => chunk.endLine >= startLine && chunk.startLine <= line + LINES_TO_DOCSTRING),
  );
  const lines = around.flatMap((chunk) =>
    chunk.text.split('\n').map((text, at) => ({ text, line: chunk.startLine + at })),
  );
  const between = (first: number, last: number) =>
    lines
      .filter((each) => each.line >= first && each.line <= last)
      .map(({ text }) => text)
      .join('\n');
  const above = between(startLine, line - 1).replace(/^\s*(?:@|#\[|\[).*$/gm, '');
  const docstring = /^([^]*?):\s*(?:#.*)?\n\s*r?("""|''')([^]*?)(?:\2|$)/.exec(
    between(line, Math.min(line + LINES_TO_DOCSTRING, symbol.endLine)),
  );
  const isOwnDocstring = docstring && !/\n\s*(?:async )?(?:def|class) /.test(docstring[1] ?? '');
  const [sentence] = sentencesOf(
    isOwnDocstring ? (docstring[3] ?? '') : /^\s*(?:\/[/*]|#|--)/.test(above) ? above : '',
  );
  if (!sentence) return undefined;
  const text =
    sentence.length > LONGEST_DESCRIPTION
      ? `${sentence.slice(0, LONGEST_DESCRIPTION).replace(/ \S*$/, '')}…`
      : sentence;
  return { symbol: labelOf(symbol), text, path: file.path, line };
}
