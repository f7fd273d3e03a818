import type { Definition } from '../../chunking/chunk';
import type { Catalog } from '../../store/catalog';
import { definedIn, type IndexedFile } from '../../store/records';
import type { Passage } from '../../text/passage';
import { estimateTokens } from '../../text/tokens';
import type { OutlineEntry } from '../replies';
import { surveyOf } from '../ranking/survey';
import { chunksNaming } from '../symbols';
import { Basket, whole } from './basket';

const WHOLE = String.raw`(?:(?:this|the|our|my) (?:whole |entire )?(?:project|repo|repository|code ?base|code|workspace|library|app|application|package|program|tool)|it|this)`;
const ASPECT = String.raw`(?:(?:overall|high-level|general|main|folder|directory|file|project|code) )*(?:overview|summary|tour|architecture|structure|layout|organi[sz]ation|purpose|parts|modules|components|files)`;
const ABOUT_THE_WHOLE = new RegExp(
  `^(?:${[
    `what(?: does|'s| is) ${WHOLE}(?: do| about| for| used for)?`,
    `how(?: is|'s| does) ${WHOLE} (?:organi[sz]ed|structured|laid out|architected|put together|work)`,
    `(?:explain|describe|summari[sz]e|tell me about|walk me through) ${WHOLE}`,
    `(?:(?:what(?:'s| is| are)|give(?: me)?|show(?: me)?|explain|describe) )?(?:an? |the |its )?${ASPECT}(?: (?:of|in) ${WHOLE})?`,
    `where (?:do|should) i (?:start|begin)(?: reading)?`,
  ].join('|')})$`,
);

const MAPPED_FILES = 30;
const OPENED_FILES = 5;
/** Of what is left of the budget. */
const GUIDE_SHARE = 0.6;
const MAPPED_FOLDERS = 20;
const SYMBOLS_A_FILE = 5;
const MOST_CHUNKS_READ = 150;
const TELLING_KINDS = new Set(['class', 'interface', 'function', 'enum', 'type']);

/** Only questions with no subject but the project: "how is the cache organised?" is an ordinary one. */
export function isAboutTheWhole(question: string): boolean {
  const plain = question
    .toLowerCase()
    .replaceAll('’', "'")
    .replace(/\b(please|can you|briefly|exactly)\b/g, '');
  const clauses = plain
    .split(/[?.!,;]|\band\b/)
    .map((clause) => clause.trim().replace(/\s+/g, ' '))
    .filter(Boolean);
  return clauses.length > 0 && clauses.every((clause) => ABOUT_THE_WHOLE.test(clause));
}

async function mainSymbols(file: IndexedFile, catalog: Catalog): Promise<OutlineEntry['symbols']> {
  const defined = (await catalog.fetch(file.chunks.slice(0, MOST_CHUNKS_READ))).flatMap(definedIn);
  const length = ({ startLine, endLine }: Definition) => endLine - startLine + 1;
  const telling = defined.filter(({ kind, name }) => TELLING_KINDS.has(kind) && !name.startsWith('_'));
  const longest = (telling.length > 0 ? telling : defined).sort((a, b) => length(b) - length(a));
  const distinct = longest.filter(({ name }, at) => longest.findIndex((other) => other.name === name) === at);
  const weighed = await Promise.all(
    distinct.slice(0, SYMBOLS_A_FILE * 2).map(async (definition) => {
      const users = new Set((await chunksNaming(definition.name, catalog)).map((chunk) => chunk.file)).size;
      return { definition, weight: Math.log(1 + users) * Math.log(1 + length(definition)) };
    }),
  );
  const main = weighed.sort((a, b) => b.weight - a.weight).slice(0, SYMBOLS_A_FILE);
  return main.map(({ definition: { name, kind } }) => ({ name, kind }));
}

/** A main file is large, near the top, and imported by many. */
export function mainFiles(catalog: Catalog, limit: number): IndexedFile[] {
  const { modules, importers } = surveyOf(catalog);
  const weighed = [...modules].flatMap(([term, namesakes]) => {
    const users = (importers.get(term) ?? []).filter(({ role }) => role === 'source').length / namesakes.length;
    return namesakes
      .filter(({ role }) => role === 'source')
      .map((file) => ({
        file,
        weight: (Math.log(1 + file.chunks.length) * Math.log(3 + users)) / file.path.split('/').length ** 0.3,
      }));
  });
  return weighed
    .sort((a, b) => b.weight - a.weight)
    .slice(0, limit)
    .map(({ file }) => file);
}

export function outlineOf(files: IndexedFile[], catalog: Catalog): Promise<OutlineEntry[]> {
  return Promise.all(files.map(async (file) => ({ path: file.path, symbols: await mainSymbols(file, catalog) })));
}

type Allowed = (files: IndexedFile[]) => Promise<IndexedFile[]>;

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

/** The README, a map, and with what room is left the start of each main file. */
export async function overviewOf(
  catalog: Catalog,
  budget: number,
  allowed: Allowed,
): Promise<{ passages: Passage[]; map: string }> {
  const main = await allowed(mainFiles(catalog, MAPPED_FILES));
  const outline = await outlineOf(main, catalog);
  const lines = outline.map(({ path, symbols }) => `${path}: ${symbols.map(({ name }) => name).join(', ')}`);
  let spent = 0;
  const map = [
    await folderLine(
      catalog.files.filter(({ skipped }) => !skipped),
      allowed,
    ),
    ...lines,
  ]
    .filter((line) => (spent += estimateTokens(`${line}\n`)) <= budget / 3)
    .join('\n');

  const named = (pattern: RegExp) =>
    catalog.files
      .filter(({ path }) => pattern.test(path))
      .sort((a, b) => a.path.length - b.path.length)
      .slice(0, 1);
  const guides = await allowed([
    ...named(/(^|\/)readme(\.\w+)?$/i),
    ...named(/(^|\/)(architecture|overview)\.(md|rst|adoc|txt)$/i),
  ]);
  const basket = new Basket(budget - estimateTokens(map));
  for (const guide of guides) {
    const floor = basket.left * (1 - GUIDE_SHARE);
    const chunks = await catalog.fetch(guide.chunks.slice(0, MOST_CHUNKS_READ));
    const cut = chunks.find((chunk) => !basket.take([whole(chunk)], basket.left - floor));
    if (cut) basket.takeStart(whole(cut), basket.left - floor);
  }
  const starts = main.slice(0, OPENED_FILES).flatMap(({ chunks }) => chunks.slice(0, 1));
  for (const chunk of await catalog.fetch(starts)) basket.take([whole(chunk)]);
  return { passages: basket.passages(), map };
}
