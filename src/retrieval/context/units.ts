// The pieces of code that a context is chosen from: functions, types, and what stands between them.
import { overlapping } from '../../chunking/lines';
import { labelOf } from '../../graph/describe';
import type { CodeGraph } from '../../graph/graph';
import { isFunction, type CodeSymbol, type SourceFile } from '../../graph/source-file';
import type { ChunkEntry, StoredChunk } from '../../store/records';
import type { FileRole } from '../../text/file-role';
import { termsOf } from '../../text/words';
import type { Similarities } from './similarities';

export interface CodeLine {
  number: number;
  text: string;
  /** It holds nothing but a comment or a string. */
  isProse: boolean;
  /** The query's terms that it holds. */
  terms: string[];
  /** The score of its chunk, as a share of the best hit's. */
  hit: number;
  /** The similarity of its chunk's vector to the query's. 0 where either is missing. */
  similarity: number;
}

/** A definition without the definitions in it, or the lines of a chunk that are in none. */
export interface Unit {
  id: number;
  path: string;
  role: FileRole;
  kind: 'function' | 'type' | 'other';
  label?: string;
  /** The line that holds its name. */
  nameLine?: number;
  /** The terms of its name, and of the names around it. */
  nameTerms: string[];
  outerTerms: string[];
  /** The lines that have been read, in order. Blank ones are left out. */
  lines: CodeLine[];
  /** How many lines it has, with the definitions in it. */
  length: number;
}

/** Of a longer function, the start is read, and the chunks that are hits. */
const MAX_CHUNKS_OF_FUNCTION = 12;

/**
 * Whether the chunk is a part of an overlong line. Such a chunk is never joined to its neighbours, because the added
 * line break would misquote the file.
 */
export function isPartOfLine({ file, id, startLine, endLine }: ChunkEntry): boolean {
  const at = id - (file.chunks[0]?.id ?? 0);
  return file.chunks[at - 1]?.endLine === startLine || file.chunks[at + 1]?.startLine === endLine;
}

/** A field or a local belongs to the unit around it. */
const isUnit = (symbol: CodeSymbol) => !!symbol.body || isFunction(symbol) || symbol.scope.kind === 'file';

/** What the search knows of chunks. */
export interface Matches {
  terms: Map<string, number>;
  /** By chunk id. */
  hits: Map<number, number>;
  similarities: Similarities;
}

/** Reads chunks, and assigns each of their lines to a unit. */
export class Units {
  readonly all: Unit[] = [];
  /** By path, the text of each line that has been read, blank ones too. */
  readonly texts = new Map<string, Map<number, string>>();
  private readonly byKey = new Map<CodeSymbol | number, Unit>();
  private readonly origins = new Map<Unit, { file: SourceFile; symbol?: CodeSymbol }>();
  private readonly readChunks = new Set<number>();

  constructor(
    private readonly graph: CodeGraph,
    private readonly matches?: Matches,
  ) {}

  symbolOf = (unit: Unit) => this.origins.get(unit)?.symbol;
  fileOf = (unit: Unit) => this.origins.get(unit)?.file;

  /** The unit of a definition. It has no lines until they are read. */
  of(symbol: CodeSymbol): Unit {
    return isUnit(symbol) ? this.unitFor(symbol, symbol.file, symbol) : this.at(symbol.file, symbol.line);
  }

  at(file: SourceFile, line: number): Unit {
    const symbol = file.symbolOnLine(line, isUnit);
    return this.unitFor(symbol ?? this.chunksAt(file.path, line, line)[0]?.id ?? -1, file, symbol);
  }

  /** Reads the functions whole, and the start of anything else. */
  readUnits(units: Unit[]): Promise<void> {
    return this.read(
      units.flatMap((unit) => {
        const symbol = this.symbolOf(unit);
        const last = unit.kind === 'type' ? symbol?.line : symbol?.endLine;
        return symbol ? this.chunksAt(unit.path, symbol.line, last ?? 0).slice(0, MAX_CHUNKS_OF_FUNCTION) : [];
      }),
    );
  }

  /** Reads the lines, and the heads of the units that they are in. */
  readLines(places: { file: SourceFile; line: number }[]): Promise<void> {
    const lines = places.flatMap(({ file, line }) =>
      [line, this.at(file, line).nameLine ?? line].map((each) => ({ file, line: each })),
    );
    return this.read(lines.flatMap(({ file, line }) => this.chunksAt(file.path, line, line)));
  }

  async add(chunks: StoredChunk[]): Promise<void> {
    const [files, similarities] = await Promise.all([
      this.graph.load([...new Set(chunks.map(({ file }) => file))]),
      this.matches?.similarities(chunks.map(({ key }) => key)),
    ]);
    const touched = new Set<Unit>();
    for (const chunk of chunks) {
      const file = files.find(({ path }) => path === chunk.file.path);
      if (!file || this.readChunks.has(chunk.id) || isPartOfLine(chunk)) continue;
      this.readChunks.add(chunk.id);
      this.noteTexts(chunk);
      const around = file.symbols.filter(
        (each) => each.startLine <= chunk.endLine && each.endLine >= chunk.startLine && isUnit(each),
      );
      for (const line of this.linesOf(chunk, similarities?.get(chunk.key) ?? 0)) {
        const symbol = around.findLast(({ startLine, endLine }) => startLine <= line.number && line.number <= endLine);
        const unit = this.unitFor(symbol ?? chunk.id, file, symbol);
        unit.lines.push(line);
        touched.add(unit);
      }
    }
    for (const unit of touched) unit.lines.sort((a, b) => a.number - b.number);
  }

  private async read(entries: ChunkEntry[]): Promise<void> {
    const unread = [...new Set(entries)].filter(({ id }) => !this.readChunks.has(id));
    await this.add(await this.graph.sources.catalog.fetch(unread));
  }

  private chunksAt(path: string, startLine: number, endLine: number): ChunkEntry[] {
    const chunks = this.graph.sources.catalog.byPath.get(path)?.chunks ?? [];
    return chunks.filter((chunk) => chunk.endLine >= startLine && chunk.startLine <= endLine);
  }

  private noteTexts({ file, id, startLine, text, blanks }: StoredChunk): void {
    const texts = this.texts.get(file.path) ?? new Map<number, string>();
    this.texts.set(file.path, texts);
    const firstBlank = (file.chunks[id - (file.chunks[0]?.id ?? 0) - 1]?.endLine ?? 0) + 1;
    for (let line = firstBlank; line < startLine; line++) texts.set(line, blanks?.[line - firstBlank] ?? '');
    text.split('\n').forEach((line, at) => texts.set(startLine + at, line));
  }

  private linesOf({ id, text, startLine, inert }: StoredChunk, similarity: number): CodeLine[] {
    const spans = Array.from({ length: inert.length / 2 }, (_, at) => ({
      start: inert[at * 2] ?? 0,
      end: inert[at * 2 + 1] ?? 0,
    }));
    let offset = 0;
    return text.split('\n').flatMap((line, at) => {
      const [start, end] = [offset + line.search(/\S/), offset + line.trimEnd().length];
      offset += line.length + 1;
      if (!line.trim()) return [];
      const isProse = overlapping(spans, { start, end }).some((span) => span.start <= start && span.end >= end);
      const terms = [...new Set(termsOf(line))].filter((term) => this.matches?.terms.has(term));
      return { number: startLine + at, text: line, isProse, terms, hit: this.matches?.hits.get(id) ?? 0, similarity };
    });
  }

  private unitFor(key: CodeSymbol | number, file: SourceFile, symbol: CodeSymbol | undefined): Unit {
    const known = this.byKey.get(key);
    if (known) return known;
    const unit: Unit = {
      id: this.all.length,
      path: file.path,
      role: file.role,
      kind: symbol && isFunction(symbol) ? 'function' : symbol?.body ? 'type' : 'other',
      label: symbol && labelOf(symbol),
      nameLine: symbol?.line,
      nameTerms: termsOf(symbol?.name ?? ''),
      outerTerms: termsOf([...(symbol?.container ?? []), file.path.replace(/^.*\/|\.\w+$/g, '')].join(' ')),
      lines: [],
      length: symbol ? symbol.endLine - symbol.line + 1 : 0,
    };
    this.all.push(unit);
    this.byKey.set(key, unit);
    this.origins.set(unit, { file, symbol });
    return unit;
  }
}
