import type { Chunk, ChunkedFile, Chunker, ChunkInput } from './chunk';
import { detectLanguage } from './detect';
import { FORMATS } from './formats/formats';
import { plainText } from './formats/text';
import { blank } from './grammars/grammar';
import { languageCalled, type Language } from './languages';
import type { Layout, ParseCode } from './layout';
import { LARGEST_PARSED_FILE, LimitExceeded, LONGEST_PARSED_LINE } from './limits';
import { Lines } from './lines';
import { partition } from './partition';
import { syntaxLayout } from './syntax/layout';
import { createParser, type LoadWasm, type WithTree } from './syntax/parser';

/** `%matplotlib inline` and `!pip install` are for a notebook's kernel, and would mislead the parser. */
const KERNEL_COMMAND = /^[%!]/;

type CutResult = Pick<ChunkedFile, 'chunks' | 'definitions' | 'facts' | 'fallback'>;

/** The parser, and the file that it works on. */
interface FileParser {
  withTree: WithTree;
  path: string;
}

/** `loadWasm` is given the name of a file in dist/grammars, without `.wasm`. A grammar loads when first needed. */
export function createChunker(loadWasm: LoadWasm): Chunker {
  const withTree = createParser(loadWasm);
  return async ({ path, text, parts }) => {
    const language = detectLanguage(path, text);
    const lines = new Lines(text);
    const parser = { withTree, path };
    const cut = parts?.length ? await cutParts(lines, parts, language, parser) : await cutText(lines, language, parser);
    return { language: language.id, category: language.category, ...cut };
  };
}

async function cutText(lines: Lines, language: Language, parser: FileParser): Promise<CutResult> {
  try {
    return cutBy(lines, await layoutOf(lines, language, parser));
  } catch (error) {
    if (!(error instanceof LimitExceeded)) throw error;
    return { ...cutBy(lines, plainText(lines)), fallback: error.message };
  }
}

async function layoutOf(lines: Lines, { grammar, format }: Language, { withTree, path }: FileParser): Promise<Layout> {
  if (!grammar && !format) return plainText(lines);
  if (lines.text.length > LARGEST_PARSED_FILE) {
    throw new LimitExceeded(`it has more than ${LARGEST_PARSED_FILE.toLocaleString('en')} characters`);
  }
  const parseCode: ParseCode = (grammar, source) =>
    withTree(grammar.wasmFor?.(lines.text) ?? grammar.wasm, source, (root) =>
      syntaxLayout(root, grammar, lines, source, path),
    );
  if (!grammar) return format ? FORMATS[format](lines, parseCode) : plainText(lines);
  if (lines.rows.some((line) => line.length > LONGEST_PARSED_LINE)) {
    throw new LimitExceeded(`a line has more than ${LONGEST_PARSED_LINE.toLocaleString('en')} characters`);
  }
  return parseCode(grammar, grammar.prepare?.(lines.text) ?? lines.text);
}

function cutBy(lines: Lines, layout: Layout): CutResult {
  const chunks = partition(lines, layout.cutCosts).map((piece): Chunk => ({
    startLine: piece.firstRow + 1,
    endLine: piece.lastRow + 1,
    text: lines.text.slice(piece.start, piece.end),
    scope: [],
    summary: '',
    inert: [],
    ...layout.describe?.(piece),
  }));
  return { chunks, definitions: layout.definitions, facts: layout.facts };
}

type DocumentPart = NonNullable<ChunkInput['parts']>[number];

/** Cuts each part by itself, in its own language. */
async function cutParts(
  lines: Lines,
  parts: DocumentPart[],
  language: Language,
  parser: FileParser,
): Promise<CutResult> {
  const whole: CutResult = { chunks: [], definitions: [], facts: await factsOfCells(lines, parts, language, parser) };
  for (const { startLine, endLine, language: name, ...place } of withGaps(parts, lines.count)) {
    const text = lines.rows.slice(startLine - 1, endLine).join('\n');
    const cut = await cutText(new Lines(text), languageCalled(name ?? '') ?? language, parser);
    const shift = startLine - 1;
    const moved = (range: { startLine: number; endLine: number }) => ({
      startLine: range.startLine + shift,
      endLine: range.endLine + shift,
    });
    const sheetScope = place.sheet && { scope: [place.sheet] };
    for (const chunk of cut.chunks) whole.chunks.push({ ...chunk, ...moved(chunk), ...place, ...sheetScope });
    for (const each of cut.definitions) whole.definitions.push({ ...each, ...moved(each), line: each.line + shift });
    if (cut.fallback) whole.fallback ??= cut.fallback;
  }
  return whole;
}

/**
 * One cell uses what another defines, so the code graph reads a notebook's cells as one program, with all else blanked
 * out.
 */
async function factsOfCells(lines: Lines, parts: DocumentPart[], { embeds }: Language, parser: FileParser) {
  const languageOf = (part: DocumentPart) => languageCalled(part.language ?? '');
  const cells = embeds ? parts.filter((part) => languageOf(part)?.grammar === embeds) : [];
  const language = cells[0] && languageOf(cells[0]);
  if (!language) return undefined;
  const isCode = new Uint8Array(lines.count);
  for (const { startLine, endLine } of cells) isCode.fill(1, startLine - 1, endLine);
  const program = lines.rows.map((line, row) => (isCode[row] && !KERNEL_COMMAND.test(line) ? line : blank(line)));
  return (await cutText(new Lines(program.join('\n')), language, parser)).facts;
}

/** The parts in order, plus a part for each run of lines that none of them covers. */
function* withGaps(parts: DocumentPart[], lineCount: number): Generator<DocumentPart> {
  let next = 1;
  for (const part of parts.toSorted((a, b) => a.startLine - b.startLine)) {
    if (part.startLine > next) yield { startLine: next, endLine: part.startLine - 1 };
    next = Math.max(next, part.startLine);
    if (part.endLine >= next) yield { ...part, startLine: next };
    next = Math.max(next, part.endLine + 1);
  }
  if (next <= lineCount) yield { startLine: next, endLine: lineCount };
}
