import { isUnparsed } from '../chunking/languages';
import { linesUsing } from '../chunking/references';
import type { Catalog } from '../store/catalog';
import { definedIn, type ChunkEntry, type StoredChunk } from '../store/records';
import { definitionTerm, termsOfToken, tokensOf } from '../text/words';
import { NAME_SEPARATOR } from './query/query-names';
import type { FileReferences, SymbolDefinition } from './replies';

/** A name such as `self` is in most chunks. Source is read first, so that is what the limit keeps. */
const MAX_CHUNKS = 3000;
const LONGEST_QUOTED_LINE = 300;

export function splitQualified(qualified: string): { name: string; qualifier?: string } {
  const parts = qualified.trim().replace(/\(\)$/, '').split(NAME_SEPARATOR);
  return { name: parts.at(-1) ?? '', qualifier: parts.at(-2) };
}

export const sourceFirst = (entries: ChunkEntry[]) =>
  entries
    .toSorted((a, b) => Number(b.file.role === 'source') - Number(a.file.role === 'source') || a.id - b.id)
    .slice(0, MAX_CHUNKS);

/** With `path`, only those in that file. */
export async function definitionsOf(qualified: string, catalog: Catalog, path?: string): Promise<SymbolDefinition[]> {
  const { name, qualifier } = splitQualified(qualified);
  if (!name) return [];
  const { chunks } = await catalog.postings('names', definitionTerm(name));
  const wanted = chunks.filter(({ file }) => path === undefined || file.path === path);
  const found = (await catalog.fetch(sourceFirst(wanted))).flatMap((chunk) =>
    definedIn(chunk)
      .filter((definition) => definition.name === name && definition.kind !== 'section')
      .map((definition) => ({ ...definition, path: chunk.file.path })),
  );
  const inside = found.filter(({ container }) => !qualifier || container.includes(qualifier));
  // A qualifier that is no container may be a module: `sessions.merge_setting`.
  const inModule = found.filter(({ path }) => tokensOf(path).includes(qualifier ?? ''));
  return (inside.length > 0 ? inside : inModule).sort(
    (a, b) => Number(!!a.declarationOnly) - Number(!!b.declarationOnly),
  );
}

export async function definitionsInFile(path: string, catalog: Catalog): Promise<SymbolDefinition[]> {
  const chunks = await catalog.fetch(catalog.byPath.get(path)?.chunks ?? []);
  return chunks
    .flatMap((chunk) => definedIn(chunk).map((definition) => ({ ...definition, path })))
    .sort((a, b) => a.line - b.line);
}

/** The chunks of code that hold the name as a word, in a comment or not. `pages` adds HTML, for its scripts. */
export async function chunksNaming(name: string, catalog: Catalog, { pages = false } = {}): Promise<ChunkEntry[]> {
  const term = termsOfToken(tokensOf(name)[0] ?? '').at(-1);
  const { chunks } = term ? await catalog.postings('body', term) : { chunks: [] };
  return chunks
    .filter(({ file }) => file.category === 'code' || (pages && file.language === 'html'))
    .sort((a, b) => a.id - b.id);
}

export function quotedLine({ text, startLine }: StoredChunk, line: number) {
  return { line, text: (text.split('\n')[line - startLine] ?? '').slice(0, LONGEST_QUOTED_LINE) };
}

/** The lines of code that have the name, whatever it means there. */
export async function linesNaming(name: string, catalog: Catalog): Promise<FileReferences[]> {
  const chunks = await chunksNaming(name, catalog, { pages: true });
  const byPath = new Map<string, FileReferences>();
  for (const chunk of await catalog.fetch(sourceFirst(chunks))) {
    const defining = new Set(
      chunk.definitions.filter((definition) => definition.name === name).map(({ line }) => line),
    );
    const lines = linesUsing(chunk, name).filter((line) => !defining.has(line));
    if (lines.length === 0) continue;
    const { path, language, role } = chunk.file;
    const file = byPath.get(path) ?? {
      path,
      uses: [],
      ...((language === 'text' || isUnparsed(language)) && { unparsed: language }),
      ...(role === 'test' && { inTest: true }),
      ...(chunks.length > MAX_CHUNKS && { isCut: true }),
    };
    file.uses.push(...lines.map((line) => quotedLine(chunk, line)));
    byPath.set(path, file);
  }
  return [...byPath.values()];
}
