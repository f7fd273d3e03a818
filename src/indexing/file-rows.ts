import type { Chunk, ChunkedFile, Definition } from '../chunking/chunk';
import { keyOf, type Embeddable } from '../embedding/digest';
import { definedIn, type ChunkDetail, type ChunkRow, type FileRows } from '../store/records';
import type { LineRange } from '../text/passage';
import { definitionTerm, termsOf } from '../text/words';
import type { FileEntry, Scan } from '../workspace/workspace';
import { importedTerms, manifestFacts, storedFacts } from './file-facts';
import { readingRulesOf } from './reading-rules';

export function embeddableOf(
  file: { path: string; category: ChunkedFile['category'] },
  chunk: ChunkDetail & LineRange & { text: string },
): Embeddable {
  return {
    path: file.path,
    prose: file.category === 'prose',
    scope: chunk.scope,
    names: definedIn(chunk).map(({ name }) => name),
    summary: chunk.summary,
    text: chunk.searchText ?? chunk.text,
  };
}

/** For each chunk, the definitions that overlap it. One sweep, since both come in the order of their lines. */
function definitionsByChunk(chunks: Chunk[], definitions: Definition[]): Definition[][] {
  const waiting = definitions.toSorted((a, b) => b.startLine - a.startLine || a.endLine - b.endLine || b.line - a.line);
  let open: Definition[] = [];
  return chunks.map((chunk, at) => {
    for (let next = waiting.at(-1); next && next.startLine <= chunk.endLine; next = waiting.at(-1)) {
      open.push(next);
      waiting.pop();
    }
    open = open.filter(({ endLine }) => endLine >= chunk.startLine);
    const partOfLine = chunks[at - 1]?.endLine === chunk.startLine || chunks[at + 1]?.startLine === chunk.endLine;
    return partOfLine
      ? open.filter(({ line, name }) => line !== chunk.startLine || chunk.text.includes(name))
      : [...open];
  });
}

function namesOf(chunk: ChunkDetail & LineRange): string {
  const defined = definedIn(chunk);
  const names = new Set([...chunk.scope, ...defined.map(({ name }) => name)]);
  const symbols = defined.filter(({ kind }) => kind !== 'section').map(({ name }) => definitionTerm(name));
  return [...termsOf([...names].join(' ')), ...new Set(symbols)].join(' ');
}

export function rowsOf({ path, stamp }: FileEntry, text: string, chunked: ChunkedFile): FileRows {
  const { language, category, chunks } = chunked;
  const lines = text.split('\n');
  const definitions = definitionsByChunk(chunks, chunked.definitions);
  const rows = chunks.map(({ startLine, endLine, text, ...rest }, at): ChunkRow => {
    const blanks = lines.slice(chunks[at - 1]?.endLine ?? 0, startLine - 1);
    const detail: ChunkDetail = {
      ...rest,
      definitions: definitions[at] ?? [],
      ...(blanks.some(Boolean) && { blanks }),
    };
    const whole = { ...detail, startLine, endLine, text };
    return {
      startLine,
      endLine,
      text,
      key: keyOf(embeddableOf({ path, category }, whole)),
      detail: JSON.stringify(detail),
      // The inside of a long function, or of a section, is about what its name says.
      body: termsOf(`${detail.scope.join(' ')} ${detail.searchText ?? text}`).join(' '),
      names: namesOf(whole),
    };
  });
  const facts = chunked.facts ?? manifestFacts(path, text);
  const imports = facts ? importedTerms(facts) : [];
  const record = { stamp, rules: readingRulesOf(path, language), language, category, imports };
  return { path, record, chunks: rows, facts: facts && storedFacts(facts) };
}

export function skippedRows({ path, stamp }: FileEntry, reason: string): FileRows {
  const rules = readingRulesOf(path, 'text');
  return {
    path,
    record: { stamp, rules, language: 'text', category: 'data', imports: [], skipped: reason },
    chunks: [],
  };
}

/** For a scan or a picture that has given no text, or none yet. */
export function scanRows(file: FileEntry, scan: Scan): FileRows {
  const rows = skippedRows(file, scan.awaitedPages ? 'waiting for OCR' : (scan.failure ?? 'OCR found no text'));
  return { ...rows, record: { ...rows.record, scan } };
}
