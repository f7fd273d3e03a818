// What the name under the cursor means, where no language server says so.
import { graphRulesOf } from '../chunking/languages';
import { offsetsOf } from '../chunking/references';
import { groupsOf } from '../graph/find-symbol';
import type { CodeGraph } from '../graph/graph';
import { meaningOnLine } from '../graph/line-meaning';
import type { Catalog } from '../store/catalog';
import type { IndexedFile, StoredChunk } from '../store/records';
import type { MeaningReply, NameOnLine } from './replies';
import { definitionsOf } from './symbols';

const NOTHING: MeaningReply = { definitions: [], isCertain: true };

export async function meaningAt(place: NameOnLine, graph: CodeGraph): Promise<MeaningReply> {
  const { catalog } = graph.sources;
  const { path, name, text, column } = place;
  const file = catalog.byPath.get(path);
  const saved =
    file && (file.category === 'code' || file.language === 'html') && (await savedLine(place, file, catalog));
  if (!saved) return NOTHING;
  const { chunk, line, offset } = saved;
  const inCode = offsetsOf(chunk, name).filter((at) => at >= offset);
  const occurrence = inCode.indexOf(offset + column);
  if (occurrence < 0) return NOTHING;

  const source = await graph.fileAt(path);
  const written = { name, line, text, column, occurrence };
  const meaning = source && (await graph.sources.runOneWithLoading(() => meaningOnLine(graph, source, written)));
  if (meaning) {
    // A call of a type runs its constructor, but the name stands for the type.
    const named = meaning.symbols.filter((symbol) => symbol.name === name);
    const types = named.filter(({ container }) => container.at(-1) !== name);
    const groups = groupsOf([types, named].find(({ length }) => length > 0) ?? meaning.symbols);
    const found = await Promise.all(
      groups.map(async ([symbol]) =>
        (await definitionsOf(symbol.name, catalog, symbol.file.path)).filter(({ line }) => line === symbol.line),
      ),
    );
    return { definitions: found.flatMap((same) => same.slice(0, 1)), isCertain: meaning.isCertain };
  }
  const familyOf = (language = '') => graphRulesOf(language)?.family ?? language;
  const reachable = (await definitionsOf(name, catalog)).filter(
    (definition) => familyOf(catalog.byPath.get(definition.path)?.language) === familyOf(file.language),
  );
  const here = reachable.filter((definition) => definition.path === path && definition.line === line);
  return here.length > 0 ? { definitions: here, isCertain: true } : { definitions: reachable, isCertain: false };
}

/** The line as it is indexed. After an unsaved edit above it, that is the nearest line with the same text. */
async function savedLine({ line, text }: NameOnLine, file: IndexedFile, catalog: Catalog) {
  const linesOf = (chunk: StoredChunk) => {
    let end = 0;
    return chunk.text.split('\n').flatMap((own, at) => {
      const offset = end;
      end += own.length + 1;
      // Of an overlong line, only the first part is in a known column.
      const isSame = own === text || (own.length === chunk.text.length && text.startsWith(own));
      return isSame ? { chunk, line: chunk.startLine + at, offset } : [];
    });
  };
  const around = file.chunks.filter(({ startLine, endLine }) => startLine <= line && line <= endLine);
  const unmoved = (await catalog.fetch(around)).flatMap(linesOf).find((found) => found.line === line);
  if (unmoved) return unmoved;
  const all = (await catalog.fetch(file.chunks)).flatMap(linesOf);
  return all.sort((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line))[0];
}
