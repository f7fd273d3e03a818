// Which of the names in an answer are the project's files and symbols. An ambiguous name gets no link.
import type { Answer } from '../../answering/answer';
import { codeSpans } from '../../answering/citations/code-spans';
import { findTerms } from '../../answering/citations/terms';
import { citedSources } from '../../answering/gather/conversation';
import type { Index, SymbolDefinition } from '../../engine/index';
import { holdsLine, type Passage } from '../../text/passage';
import { TYPES } from './suggestions';

const MAX_SYMBOLS = 60;
const MAX_USES_READ = 4;
const PLACE = /^(?:\.?\/)?(.+?)(?::(\d+)(?:[-–]\d+)?)?$/;
const SYMBOL =
  /^(?:(?:self|this|cls)\.)?((?:[\p{L}_$][\p{L}\p{N}_$]*(?:\.|::|#|->))*[\p{L}_$][\p{L}\p{N}_$]*)(?:\(.*\))?$/u;

export interface NameTarget {
  /** As the answer writes it. */
  text: string;
  path: string;
  /** None for a whole file. */
  line?: number;
  definition?: SymbolDefinition;
}

/** In the order of the text. `files` are all indexed paths. */
export async function nameTargets(answer: Answer, files: string[], index: Index): Promise<NameTarget[]> {
  const { text, sources } = answer;
  const blocks = codeSpans(text).filter(({ block }) => block);
  const prose = blocks.reduceRight((rest, { start, end }) => rest.slice(0, start) + rest.slice(end), text);
  const names = new Set(findTerms(prose).flatMap((term) => (term.kind === 'quotation' ? [] : term.text)));
  const byName = new Map<string, string[]>();
  for (const path of files) {
    const name = path.slice(path.lastIndexOf('/') + 1);
    if (text.includes(name)) byName.set(name, [...(byName.get(name) ?? []), path]);
  }
  const targets: NameTarget[] = [];
  let lookups = 0;
  for (const name of names) {
    const file = fileNamed(name, byName, sources);
    const symbol = file ? undefined : SYMBOL.exec(name)?.[1];
    const definition = symbol && lookups++ < MAX_SYMBOLS && (await resolveSymbol(symbol, answer, index));
    if (file) targets.push(file);
    else if (definition) targets.push({ text: name, path: definition.path, line: definition.line, definition });
  }
  return targets;
}

function fileNamed(text: string, byName: Map<string, string[]>, sources: Passage[]): NameTarget | undefined {
  const [, written = '', line] = PLACE.exec(text) ?? [];
  const ending = (byName.get(written.split('/').at(-1) ?? '') ?? []).filter((path) =>
    `/${path}`.endsWith(`/${written}`),
  );
  const path = narrowToOne(ending, [
    (path) => sources.some((source) => source.path === path),
    (path) => path === written,
  ]);
  return path === undefined ? undefined : { text, path, line: line ? Number(line) : undefined };
}

async function resolveSymbol(name: string, answer: Answer, index: Index): Promise<SymbolDefinition | undefined> {
  const { sources } = answer;
  const definitions = await index.definitions(name);
  if (definitions.length === 0) return undefined;
  const isShown = (definition: SymbolDefinition) => sources.some((source) => holdsLine(source, definition));
  const isInShownFile = ({ path }: SymbolDefinition) => sources.some((source) => source.path === path);
  // `request` may as well be a parameter as the function of that name in a file that the answer never saw.
  const isWord = /^\p{L}\p{Ll}*$/u.test(name);
  const candidates = definitions.filter((each) => !isWord || TYPES.has(each.kind) || isShown(each));
  const found = narrowToOne(candidates, [({ declarationOnly }) => !declarationOnly, isShown, isInShownFile]);
  return found ?? resolveFromUses(citedSources(answer), name, index);
}

/** The definition that the code graph resolves the name to where these passages use it, if all uses agree. */
async function resolveFromUses(passages: Passage[], name: string, index: Index): Promise<SymbolDefinition | undefined> {
  const uses = passages.flatMap(({ path, startLine, text }) =>
    text.split('\n').flatMap((line, offset) => {
      const word = [...line.matchAll(/[\p{L}\p{N}_$]+/gu)].find(([each]) => each === name);
      return word ? { path, line: startLine + offset, text: line, column: word.index, name } : [];
    }),
  );
  const meanings = await Promise.all(uses.slice(0, MAX_USES_READ).map((use) => index.meaning(use)));
  const [first, ...others] = meanings.flatMap(({ definitions }) => definitions);
  const isOne = others.every(({ path, line }) => path === first?.path && line === first.line);
  return isOne && meanings.every(({ isCertain }) => isCertain) ? first : undefined;
}

/**
 * Filters the items by each test in turn, skipping a test that none passes. Returns the result if exactly one item is
 * left.
 */
function narrowToOne<Item>(items: Item[], tests: ((item: Item) => boolean)[]): Item | undefined {
  const left = tests.reduce((rest, passes) => (rest.some(passes) ? rest.filter(passes) : rest), items);
  return left.length === 1 ? left[0] : undefined;
}
