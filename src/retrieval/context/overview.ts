// The context of a question about the whole project: its README, a map, and its central types and entry points.
import type { CodeGraph } from '../../graph/graph';
import type { CodeSymbol } from '../../graph/source-file';
import type { Catalog } from '../../store/catalog';
import type { IndexedFile } from '../../store/records';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import { Basket, wholeChunk } from './basket';
import { centralSymbols, outlineOf, projectCentrality } from './outline';
import type { Selection } from './selection';
import { fitRoute } from './trails/fit';
import { definitionStop } from './trails/stops';
import type { Unit, Units } from './units';

const MAPPED_FILES = 25;
const MAPPED_FOLDERS = 20;
const MAX_CHUNKS_READ = 150;
/**
 * This many symbols form the overview's trail and get the start of their comment. The others get only their first line.
 */
const DESCRIBED_SYMBOLS = 16;
const NAMED_SYMBOLS = 140;
const DESCRIPTION_LINES = 3;

export type Allowed = <Item extends { path: string }>(items: Item[]) => Promise<Item[]>;

/** A folder is named only if its first file is still allowed: asking that of every file would take too long. */
async function folderLine(files: IndexedFile[], allowed: Allowed): Promise<string> {
  const folders = new Map<string, { first: IndexedFile; count: number }>();
  for (const file of files) {
    const folder = file.path.split('/').slice(0, -1).slice(0, 2).join('/');
    const { first = file, count = 0 } = folders.get(folder) ?? {};
    if (folder) folders.set(folder, { first, count: count + 1 });
  }
  const largest = [...folders].sort((a, b) => b[1].count - a[1].count).slice(0, MAPPED_FOLDERS);
  const firsts = new Set(await allowed(largest.map(([, { first }]) => first)));
  const named = largest.filter(([, { first }]) => firsts.has(first)).map(([name, { count }]) => `${name}/ (${count})`);
  return `${files.length} files. ${named.sort().join(', ')}`.trim();
}

/** The folders, and the main files with their symbols, a line each. */
export async function mapOf(graph: CodeGraph, budget: number, allowed: Allowed): Promise<string> {
  const outline = await allowed(await outlineOf(graph, MAPPED_FILES));
  const folders = await folderLine(
    graph.sources.catalog.files.filter(({ skipped }) => !skipped),
    allowed,
  );
  let spent = 0;
  return [folders, ...outline.map(({ path, symbols }) => `${path}: ${symbols.map(({ name }) => name).join(', ')}`)]
    .filter((line) => (spent += estimateTokens(`${line}\n`)) <= budget)
    .join('\n');
}

/** The start of the README, and of a page on the architecture. */
export async function guidesOf(catalog: Catalog, budget: number, allowed: Allowed): Promise<Passage[]> {
  const named = (pattern: RegExp) =>
    catalog.files
      .filter(({ path }) => pattern.test(path))
      .sort((a, b) => a.path.length - b.path.length)
      .slice(0, 1);
  const guides = await allowed([
    ...named(/(^|\/)readme(\.\w+)?$/i),
    ...named(/(^|\/)(architecture|overview)\.(md|rst|adoc|txt)$/i),
  ]);
  const basket = new Basket(budget);
  for (const [at, guide] of guides.entries()) {
    const floor = basket.left * (1 - 1 / (guides.length - at));
    const chunks = await catalog.fetch(guide.chunks.slice(0, MAX_CHUNKS_READ));
    const cut = chunks.find((chunk) => !basket.take([wholeChunk(chunk)], basket.left - floor));
    if (cut) basket.takeStart(wholeChunk(cut), basket.left - floor);
  }
  return basket.passages();
}

/** Takes the heads of the central symbols, for at most `most` tokens. */
export async function takeCentralSymbols(graph: CodeGraph, units: Units, selection: Selection, most: number) {
  const symbols = centralSymbols(await projectCentrality(graph)).slice(0, NAMED_SYMBOLS);
  const described = symbols.slice(0, DESCRIBED_SYMBOLS);
  const floor = selection.left - most;
  const take = (unit: Unit, line: number) => selection.take(unit, line, { alone: true, most: selection.left - floor });
  const trail = await fitRoute(
    { kind: 'overview', stops: described.map((symbol) => definitionStop(symbol)) },
    units,
    selection,
    most,
  );
  await units.readLines(symbols.flatMap(({ file, line }) => ({ file, line })));
  await units.readLines(described.map(({ file, startLine }) => ({ file, line: startLine })));
  for (const symbol of described)
    for (const line of descriptionOf(symbol, units.of(symbol))) take(units.of(symbol), line);
  for (const symbol of symbols) take(units.of(symbol), symbol.line);
  return { ...trail, omitted: 0 };
}

/** The first lines of the comment above a definition, or of the one that opens it. */
function descriptionOf({ line }: CodeSymbol, { lines }: Unit): number[] {
  const first = lines.findIndex(
    ({ number, isProse, text }) => isProse && number <= line + DESCRIPTION_LINES && /\p{L}{3}/u.test(text),
  );
  const following = first < 0 ? [] : lines.slice(first, first + DESCRIPTION_LINES);
  const end = following.findIndex(
    ({ number, isProse, text }, at) => !isProse || number !== (following[0]?.number ?? 0) + at || !/\p{L}/u.test(text),
  );
  return following.slice(0, end < 0 ? undefined : end).map(({ number }) => number);
}
